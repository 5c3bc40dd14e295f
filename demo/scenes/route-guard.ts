import { createSlice, type PayloadAction } from '@reduxjs/toolkit';
import { catchError, filter, map, mergeMap, of, tap } from 'rxjs';
import type { AppEpic } from '../app-epic';

interface RouteState {
  current: string;
  checking: string | null;
  refused: string | null;
}

type Resolve = (allowed: boolean) => void;

const initialState: RouteState = { current: 'home', checking: null, refused: null };

export const routeSlice = createSlice({
  name: 'route',
  initialState,
  reducers: {
    requested: {
      prepare: (name: string, resolve: Resolve) => ({ payload: name, meta: { resolve } }),
      reducer(state, { payload }: PayloadAction<string, string, { resolve: Resolve }>) {
        state.checking = payload;
      },
    },
    checked: (state, { payload }: PayloadAction<{ name: string; allowed: boolean }>) => ({
      ...state,
      checking: null,
      refused: payload.allowed ? null : payload.name,
    }),
    entered: (state, { payload }: PayloadAction<string>) => ({ ...state, current: payload }),
  },
});
export const route = routeSlice.actions;

export const routeGuardEpic: AppEpic = (action$, _state$, { api }) =>
  action$.pipe(
    filter(route.requested.match),
    // Not switchMap: a cancelled check would leave its guard waiting for ever.
    mergeMap(({ payload: name, meta }) =>
      api.mayEnter(name).pipe(
        catchError(() => of(false)),
        tap((allowed) => meta.resolve(allowed)),
        map((allowed) => route.checked({ name, allowed })),
      ),
    ),
  );

/** The guard: goes on only when the promise that it put in the action says so. */
export async function navigate(
  dispatch: (action: PayloadAction<string>) => void,
  name: string,
): Promise<void> {
  const allowed = await new Promise<boolean>((resolve) => dispatch(route.requested(name, resolve)));
  if (allowed) dispatch(route.entered(name));
}
