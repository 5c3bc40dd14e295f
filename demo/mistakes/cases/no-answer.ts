import { ofType } from 'redux-observable';
import { EMPTY, catchError, map, of, switchMap } from 'rxjs';
import type { Mistake, MistakeEpic } from '../mistake';

export const brokenProfileEpic: MistakeEpic = (action$, _state$, { request }) =>
  action$.pipe(
    ofType('load'),
    switchMap(({ payload }) =>
      request(payload).pipe(
        map((profile) => ({ type: 'loaded', payload: profile })),
        catchError(() => EMPTY),
      ),
    ),
  );

export const mendedProfileEpic: MistakeEpic = (action$, _state$, { request }) =>
  action$.pipe(
    ofType('load'),
    switchMap(({ payload }) =>
      request(payload).pipe(
        map((profile) => ({ type: 'loaded', payload: profile })),
        catchError(() => of({ type: 'failed' })),
      ),
    ),
  );

export const noAnswer: Mistake = {
  rule: 'no-answer',
  title: 'The spinner never stops',
  story: 'The request fails, and the error is swallowed. Nothing tells the reducer, so loading stays on.',
  broken: brokenProfileEpic,
  mended: mendedProfileEpic,
  script: [{ type: 'load', payload: 'bad' }, 500],
  reducer: (_state, { type }) => ({ loading: type === 'load' }),
};
