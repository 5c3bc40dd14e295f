import type { Epic } from 'redux-observable';
import type { Api } from './api/client';
import type { AppAction, AppState } from './reducer';

export interface Dependencies {
  api: Api;
}

export type AppEpic = Epic<AppAction, AppAction, AppState, Dependencies>;
