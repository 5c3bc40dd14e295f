import { createSlice, type PayloadAction } from '@reduxjs/toolkit';
import { ofType } from 'redux-observable';
import { map, switchMap, timer } from 'rxjs';
import type { AppEpic } from '../app-epic';

export const notificationSlice = createSlice({
  name: 'notification',
  initialState: { text: null as string | null },
  reducers: {
    requested: (state, _action: PayloadAction<string>) => state,
    shown: (_state, { payload }: PayloadAction<string>) => ({ text: payload }),
    hidden: () => ({ text: null }),
  },
});
export const notification = notificationSlice.actions;

export const showNotificationEpic: AppEpic = (action$) =>
  action$.pipe(
    ofType(notification.requested.type),
    map(({ payload: text }) => notification.shown(text)),
  );

export const hideNotificationEpic: AppEpic = (action$) =>
  action$.pipe(
    ofType(notification.shown.type),
    switchMap(() => timer(3000).pipe(map(() => notification.hidden()))),
  );
