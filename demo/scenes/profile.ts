import { createSlice, type PayloadAction } from '@reduxjs/toolkit';
import { ofType } from 'redux-observable';
import { catchError, concat, concatMap, map, of } from 'rxjs';
import type { Profile } from '../api/shapes';
import type { AppEpic } from '../app-epic';

interface ProfileState {
  value: Profile | null;
  busy: boolean;
  error: string | null;
}

const initialState: ProfileState = { value: null, busy: false, error: null };

export const profileSlice = createSlice({
  name: 'profile',
  initialState,
  reducers: {
    requested: (state) => state,
    began: (state) => ({ ...state, busy: true, error: null }),
    loaded: (state, { payload }: PayloadAction<Profile>) => ({ ...state, value: payload }),
    failed: (state, { payload }: PayloadAction<string>) => ({ ...state, error: payload }),
    ended: (state) => ({ ...state, busy: false }),
  },
});
export const profile = profileSlice.actions;

export const loadProfileEpic: AppEpic = (action$, _state$, { api }) =>
  action$.pipe(
    ofType(profile.requested.type),
    concatMap(() =>
      concat(
        of(profile.began()),
        api.profile().pipe(
          map((value) => profile.loaded(value)),
          catchError((error: Error) => of(profile.failed(error.message))),
        ),
        of(profile.ended()),
      ),
    ),
  );
