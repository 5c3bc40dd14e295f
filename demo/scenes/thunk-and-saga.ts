import { createSlice, type Dispatch, type PayloadAction } from '@reduxjs/toolkit';
import type { SagaIterator } from 'redux-saga';
import { call, delay, put, takeLatest } from 'redux-saga/effects';
import type { Api } from '../api/client';
import { NO_SEARCH, searchReducers } from './search-state';

const DEBOUNCE = 300;

export const thunkSearchSlice = createSlice({
  name: 'thunkSearch',
  initialState: NO_SEARCH,
  reducers: searchReducers,
});
export const thunkSearch = thunkSearchSlice.actions;

export const sagaSearchSlice = createSlice({
  name: 'sagaSearch',
  initialState: NO_SEARCH,
  reducers: searchReducers,
});
export const sagaSearch = sagaSearchSlice.actions;

/** A thunk has no place of its own for the request that it must cancel. */
const latestSearches = new WeakMap<Api, AbortController>();

export function searchByThunk(query: string) {
  return async (dispatch: Dispatch, _getState: unknown, { api }: { api: Api }): Promise<void> => {
    const controller = new AbortController();
    latestSearches.get(api)?.abort();
    latestSearches.set(api, controller);
    dispatch(thunkSearch.typed(query));
    await new Promise((resolve) => setTimeout(resolve, DEBOUNCE));
    if (controller.signal.aborted) return;
    try {
      dispatch(thunkSearch.succeeded(await api.searchAsync(query, controller.signal)));
    } catch (error) {
      if (!controller.signal.aborted) dispatch(thunkSearch.failed((error as Error).message));
    }
  };
}

export function* searchSaga({ api }: { api: Api }): SagaIterator {
  yield takeLatest(
    sagaSearch.typed.type,
    function* ({ payload: query }: PayloadAction<string>): SagaIterator {
      const controller = new AbortController();
      try {
        yield delay(DEBOUNCE);
        yield put(sagaSearch.succeeded(yield call(() => api.searchAsync(query, controller.signal))));
      } catch (error) {
        yield put(sagaSearch.failed((error as Error).message));
      } finally {
        controller.abort();
      }
    },
  );
}
