import { ofType } from 'redux-observable';
import { catchError, concatMap, map, of } from 'rxjs';
import type { Mistake, MistakeEpic } from '../mistake';

export const brokenSaveEpic: MistakeEpic = (action$, _state$, { request }) =>
  action$.pipe(
    ofType('save'),
    concatMap(({ payload }) =>
      request(payload).pipe(
        catchError(() => of({ type: 'saveFailed' })),
        map(() => ({ type: 'saved' })),
      ),
    ),
  );

export const mendedSaveEpic: MistakeEpic = (action$, _state$, { request }) =>
  action$.pipe(
    ofType('save'),
    concatMap(({ payload }) =>
      request(payload).pipe(
        map(() => ({ type: 'saved' })),
        catchError(() => of({ type: 'saveFailed' })),
      ),
    ),
  );

export const actionLost: Mistake = {
  rule: 'action-lost',
  title: 'A failure is reported as a success',
  story: 'The save fails. The map after catchError turns the failure action into a success.',
  broken: brokenSaveEpic,
  mended: mendedSaveEpic,
  script: [{ type: 'save', payload: 'bad' }, 500],
};
