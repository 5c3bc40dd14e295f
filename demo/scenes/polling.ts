import { createSlice, type PayloadAction } from '@reduxjs/toolkit';
import { ofType } from 'redux-observable';
import { catchError, exhaustMap, map, of, switchMap, takeUntil, timer } from 'rxjs';
import type { AppEpic } from '../app-epic';

interface PollingState {
  running: boolean;
  prices: number[];
  error: string | null;
}

const KEPT_PRICES = 24;
const initialState: PollingState = { running: false, prices: [], error: null };

export const pollingSlice = createSlice({
  name: 'polling',
  initialState,
  reducers: {
    started: (state) => ({ ...state, running: true }),
    paused: (state) => ({ ...state, running: false }),
    received: (state, { payload }: PayloadAction<number>) => ({
      ...state,
      prices: [...state.prices, payload].slice(-KEPT_PRICES),
      error: null,
    }),
    failed: (state, { payload }: PayloadAction<string>) => ({ ...state, error: payload }),
  },
});
export const polling = pollingSlice.actions;

export const pollingEpic: AppEpic = (action$, _state$, { api }) =>
  action$.pipe(
    ofType(polling.started.type),
    switchMap(() =>
      timer(0, 1000).pipe(
        exhaustMap(() =>
          api.price().pipe(
            map((price) => polling.received(price)),
            catchError((error: Error) => of(polling.failed(error.message))),
          ),
        ),
        takeUntil(action$.pipe(ofType(polling.paused.type))),
      ),
    ),
  );
