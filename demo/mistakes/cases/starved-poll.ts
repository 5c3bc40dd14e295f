import { ofType } from 'redux-observable';
import { exhaustMap, map, switchMap, takeUntil, timer } from 'rxjs';
import type { Mistake, MistakeEpic } from '../mistake';

export const brokenStatusEpic: MistakeEpic = (action$, _state$, { request }) =>
  action$.pipe(
    ofType('load'),
    switchMap(() =>
      timer(0, 500).pipe(
        switchMap(() => request('slow')),
        takeUntil(action$.pipe(ofType('leave'))),
      ),
    ),
    map(() => ({ type: 'status' })),
  );

export const mendedStatusEpic: MistakeEpic = (action$, _state$, { request }) =>
  action$.pipe(
    ofType('load'),
    switchMap(() =>
      timer(0, 500).pipe(
        exhaustMap(() => request('slow')),
        takeUntil(action$.pipe(ofType('leave'))),
      ),
    ),
    map(() => ({ type: 'status' })),
  );

export const starvedPoll: Mistake = {
  rule: 'starved-poll',
  title: 'A poll never gets an answer',
  story:
    'The poll ticks every half second, and the server takes a second. Each tick cancels the request before it.',
  broken: brokenStatusEpic,
  mended: mendedStatusEpic,
  script: [{ type: 'load' }, 2800, { type: 'leave' }],
};
