import { createSlice, type PayloadAction } from '@reduxjs/toolkit';
import { catchError, filter, forkJoin, map, mergeMap, of, tap } from 'rxjs';
import type { AppEpic } from '../app-epic';

interface CheckoutState {
  total: number | null;
  busy: boolean;
  error: string | null;
}

type OnTotal = (total: number) => void;

const initialState: CheckoutState = { total: null, busy: false, error: null };

export const checkoutSlice = createSlice({
  name: 'checkout',
  initialState,
  reducers: {
    requested: {
      prepare: (onTotal: OnTotal) => ({ payload: undefined, meta: { onTotal } }),
      reducer: (_state, _action: PayloadAction<undefined, string, { onTotal: OnTotal }>) => ({
        ...initialState,
        busy: true,
      }),
    },
    totalled: (_state, { payload }: PayloadAction<number>) => ({ ...initialState, total: payload }),
    failed: (_state, { payload }: PayloadAction<string>) => ({ ...initialState, error: payload }),
  },
});
export const checkout = checkoutSlice.actions;

export const checkoutEpic: AppEpic = (action$, _state$, { api }) =>
  action$.pipe(
    filter(checkout.requested.match),
    mergeMap(({ meta }) =>
      forkJoin([api.subtotal(), api.shipping()]).pipe(
        map(([subtotal, shipping]) => subtotal + shipping),
        tap((total) => meta.onTotal(total)),
        map((total) => checkout.totalled(total)),
        catchError((error: Error) => of(checkout.failed(error.message))),
      ),
    ),
  );
