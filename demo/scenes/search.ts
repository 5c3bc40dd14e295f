import { createSlice } from '@reduxjs/toolkit';
import { ofType } from 'redux-observable';
import { catchError, debounceTime, map, of, switchMap } from 'rxjs';
import type { AppEpic } from '../app-epic';
import { NO_SEARCH, searchReducers } from './search-state';

export const searchSlice = createSlice({ name: 'search', initialState: NO_SEARCH, reducers: searchReducers });
export const search = searchSlice.actions;

export const searchEpic: AppEpic = (action$, _state$, { api }) =>
  action$.pipe(
    ofType(search.typed.type),
    debounceTime(300),
    switchMap(({ payload: query }) =>
      api.search(query).pipe(
        map((results) => search.succeeded(results)),
        catchError((error: Error) => of(search.failed(error.message))),
      ),
    ),
  );
