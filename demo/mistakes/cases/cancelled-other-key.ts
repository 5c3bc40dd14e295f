import { ofType } from 'redux-observable';
import { map, mergeMap, switchMap } from 'rxjs';
import type { Mistake, MistakeEpic } from '../mistake';

export const brokenTileEpic: MistakeEpic = (action$, _state$, { request }) =>
  action$.pipe(
    ofType('load'),
    switchMap(({ payload }) => request(payload)),
    map((tile) => ({ type: 'loaded', payload: tile })),
  );

export const mendedTileEpic: MistakeEpic = (action$, _state$, { request }) =>
  action$.pipe(
    ofType('load'),
    mergeMap(({ payload }) => request(payload)),
    map((tile) => ({ type: 'loaded', payload: tile })),
  );

export const cancelledOtherKey: Mistake = {
  rule: 'cancelled-other-key',
  title: 'One load cancels another',
  story: 'Two tiles ask for their data. The second request cancels the first, so the first tile stays empty.',
  broken: brokenTileEpic,
  mended: mendedTileEpic,
  script: [{ type: 'load', payload: 'news' }, 50, { type: 'load', payload: 'weather' }, 500],
  reducer: (state, { type, payload = '' }) =>
    type === 'loaded' ? { ...(state as object), [payload]: 'ready' } : { ...(state as object) },
};
