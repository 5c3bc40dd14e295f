import { ofType } from 'redux-observable';
import { map, retry, switchMap, takeUntil } from 'rxjs';
import type { Mistake, MistakeEpic } from '../mistake';

export const brokenSyncEpic: MistakeEpic = (action$, _state$, { request }) =>
  action$.pipe(
    ofType('load'),
    switchMap(({ payload }) => request(payload).pipe(retry(), takeUntil(action$.pipe(ofType('leave'))))),
    map(() => ({ type: 'loaded' })),
  );

export const mendedSyncEpic: MistakeEpic = (action$, _state$, { request }) =>
  action$.pipe(
    ofType('load'),
    switchMap(({ payload }) =>
      request(payload).pipe(retry({ delay: 1000 }), takeUntil(action$.pipe(ofType('leave')))),
    ),
    map(() => ({ type: 'loaded' })),
  );

export const requestLoop: Mistake = {
  rule: 'request-loop',
  title: 'A retry hammers the server',
  story: 'The server is down, and each failure sends the request again at once, until the user leaves.',
  broken: brokenSyncEpic,
  mended: mendedSyncEpic,
  script: [{ type: 'load', payload: 'bad' }, 3500, { type: 'leave' }],
};
