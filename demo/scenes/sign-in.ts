import { createSlice, type PayloadAction } from '@reduxjs/toolkit';
import { ofType } from 'redux-observable';
import { catchError, exhaustMap, mergeMap, of, takeUntil } from 'rxjs';
import type { User } from '../api/shapes';
import type { AppEpic } from '../app-epic';
import { notification } from './notification';

interface SignInState {
  user: User | null;
  busy: boolean;
  error: string | null;
}

const SIGNED_OUT: SignInState = { user: null, busy: false, error: null };

export const signInSlice = createSlice({
  name: 'signIn',
  initialState: SIGNED_OUT,
  reducers: {
    submitted: (_state, _action: PayloadAction<{ name: string; password: string }>) => ({
      ...SIGNED_OUT,
      busy: true,
    }),
    aborted: () => SIGNED_OUT,
    succeeded: (_state, { payload }: PayloadAction<User>) => ({ ...SIGNED_OUT, user: payload }),
    failed: (_state, { payload }: PayloadAction<string>) => ({ ...SIGNED_OUT, error: payload }),
  },
});
export const signIn = signInSlice.actions;

export const signInEpic: AppEpic = (action$, _state$, { api }) =>
  action$.pipe(
    ofType(signIn.submitted.type),
    exhaustMap(({ payload: { name, password } }) =>
      api.signIn(name, password).pipe(
        mergeMap((user) => of(signIn.succeeded(user), notification.requested(`Welcome, ${user.name}`))),
        catchError((error: Error) => of(signIn.failed(error.message))),
        takeUntil(action$.pipe(ofType(signIn.aborted.type))),
      ),
    ),
  );
