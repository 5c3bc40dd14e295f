import { ofType } from 'redux-observable';
import { catchError, defer, firstValueFrom, from, map, of, retry, switchMap } from 'rxjs';
import type { Mistake, MistakeEpic } from '../mistake';

export const brokenRetryEpic: MistakeEpic = (action$, _state$, { request }) =>
  action$.pipe(
    ofType('load'),
    switchMap(({ payload }) =>
      from(firstValueFrom(request(payload))).pipe(
        retry(2),
        map(() => ({ type: 'loaded' })),
        catchError(() => of({ type: 'failed' })),
      ),
    ),
  );

export const mendedRetryEpic: MistakeEpic = (action$, _state$, { request }) =>
  action$.pipe(
    ofType('load'),
    switchMap(({ payload }) =>
      defer(() => firstValueFrom(request(payload))).pipe(
        retry(2),
        map(() => ({ type: 'loaded' })),
        catchError(() => of({ type: 'failed' })),
      ),
    ),
  );

export const retriedPromise: Mistake = {
  rule: 'retried-promise',
  title: 'A retry sends nothing',
  story: 'The epic should try three times. Only one request is made, because a promise cannot be run again.',
  broken: brokenRetryEpic,
  mended: mendedRetryEpic,
  script: [{ type: 'load', payload: 'bad' }, 1000],
};
