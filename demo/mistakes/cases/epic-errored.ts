import { ofType } from 'redux-observable';
import { catchError, map, mergeMap, of } from 'rxjs';
import type { Mistake, MistakeEpic } from '../mistake';

export const brokenSaveEpic: MistakeEpic = (action$, _state$, { request }) =>
  action$.pipe(
    ofType('save'),
    mergeMap(({ payload }) => request(payload).pipe(map(() => ({ type: 'saved' })))),
  );

export const mendedSaveEpic: MistakeEpic = (action$, _state$, { request }) =>
  action$.pipe(
    ofType('save'),
    mergeMap(({ payload }) =>
      request(payload).pipe(
        map(() => ({ type: 'saved' })),
        catchError(() => of({ type: 'saveFailed' })),
      ),
    ),
  );

export const epicErrored: Mistake = {
  rule: 'epic-errored',
  title: 'An error escapes',
  story:
    'The first save fails and nothing catches the error. The epic is gone, so the second save does nothing.',
  broken: brokenSaveEpic,
  mended: mendedSaveEpic,
  script: [{ type: 'save', payload: 'bad' }, 400, { type: 'save', payload: 'good' }, 400],
};
