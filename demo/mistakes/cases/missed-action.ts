import { ofType } from 'redux-observable';
import { forkJoin, map, switchMap, take } from 'rxjs';
import type { Mistake, MistakeEpic } from '../mistake';

export const brokenPublishEpic: MistakeEpic = (action$, _state$, { request }) =>
  action$.pipe(
    ofType('upload'),
    switchMap(({ payload }) =>
      request(payload).pipe(
        switchMap(() => action$.pipe(ofType('confirm'), take(1))),
        map(() => ({ type: 'published' })),
      ),
    ),
  );

export const mendedPublishEpic: MistakeEpic = (action$, _state$, { request }) =>
  action$.pipe(
    ofType('upload'),
    switchMap(({ payload }) =>
      forkJoin([request(payload), action$.pipe(ofType('confirm'), take(1))]).pipe(
        map(() => ({ type: 'published' })),
      ),
    ),
  );

export const missedAction: Mistake = {
  rule: 'missed-action',
  title: 'Waiting starts too late',
  story:
    'The user confirms while the upload is still running. The epic only listens once the upload is done, and waits for ever.',
  broken: brokenPublishEpic,
  mended: mendedPublishEpic,
  script: [{ type: 'upload', payload: 'slow' }, 50, { type: 'confirm' }, 1300],
};
