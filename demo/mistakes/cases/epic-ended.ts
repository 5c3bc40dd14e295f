import { ofType } from 'redux-observable';
import { catchError, map, of, switchMap } from 'rxjs';
import type { Mistake, MistakeEpic } from '../mistake';

export const brokenLoadEpic: MistakeEpic = (action$, _state$, { request }) =>
  action$.pipe(
    ofType('load'),
    switchMap(({ payload }) => request(payload)),
    map(() => ({ type: 'loaded' })),
    catchError(() => of({ type: 'loadFailed' })),
  );

export const mendedLoadEpic: MistakeEpic = (action$, _state$, { request }) =>
  action$.pipe(
    ofType('load'),
    switchMap(({ payload }) =>
      request(payload).pipe(
        map(() => ({ type: 'loaded' })),
        catchError(() => of({ type: 'loadFailed' })),
      ),
    ),
  );

export const epicEnded: Mistake = {
  rule: 'epic-ended',
  title: 'catchError in the outer chain',
  story:
    'The first load fails and the error is caught, but the fallback replaces the whole epic. The second load does nothing.',
  broken: brokenLoadEpic,
  mended: mendedLoadEpic,
  script: [{ type: 'load', payload: 'bad' }, 400, { type: 'load', payload: 'good' }, 400],
};
