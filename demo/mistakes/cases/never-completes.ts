import { ofType } from 'redux-observable';
import { forkJoin, map, switchMap, take } from 'rxjs';
import type { Mistake, MistakeEpic } from '../mistake';

export const brokenPageEpic: MistakeEpic = (action$, state$, { request }) =>
  action$.pipe(
    ofType('load'),
    switchMap(({ payload }) => forkJoin([request(payload), state$])),
    map(([page]) => ({ type: 'loaded', payload: page })),
  );

export const mendedPageEpic: MistakeEpic = (action$, state$, { request }) =>
  action$.pipe(
    ofType('load'),
    switchMap(({ payload }) => forkJoin([request(payload), state$.pipe(take(1))])),
    map(([page]) => ({ type: 'loaded', payload: page })),
  );

export const neverCompletes: Mistake = {
  rule: 'never-completes',
  title: 'forkJoin waits for ever',
  story: 'The request is answered, but forkJoin also waits for state$ to complete, and it never does.',
  broken: brokenPageEpic,
  mended: mendedPageEpic,
  script: [{ type: 'load', payload: 'home' }, 500],
};
