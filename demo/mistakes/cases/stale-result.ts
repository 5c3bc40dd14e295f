import { ofType } from 'redux-observable';
import { map, mergeMap, switchMap } from 'rxjs';
import type { Mistake, MistakeEpic } from '../mistake';

export const brokenSearchEpic: MistakeEpic = (action$, _state$, { request }) =>
  action$.pipe(
    ofType('search'),
    mergeMap(({ payload }) => request(payload)),
    map((results) => ({ type: 'found', payload: results })),
  );

export const mendedSearchEpic: MistakeEpic = (action$, _state$, { request }) =>
  action$.pipe(
    ofType('search'),
    switchMap(({ payload }) => request(payload)),
    map((results) => ({ type: 'found', payload: results })),
  );

export const staleResult: Mistake = {
  rule: 'stale-result',
  title: 'An old answer lands last',
  story:
    'A slow search is followed by a fast one. Both are answered, and the older answer overwrites the newer.',
  broken: brokenSearchEpic,
  mended: mendedSearchEpic,
  script: [{ type: 'search', payload: 'slow' }, 50, { type: 'search', payload: 'fast' }, 1300],
  reducer: (state, { type, payload }) => (type === 'found' ? { results: payload } : state),
};
