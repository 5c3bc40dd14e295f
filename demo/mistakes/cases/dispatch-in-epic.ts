import { ofType } from 'redux-observable';
import { map, startWith, switchMap, tap } from 'rxjs';
import type { Mistake, MistakeEpic } from '../mistake';

export const brokenSyncEpic: MistakeEpic = (action$, _state$, { request, dispatch }) =>
  action$.pipe(
    ofType('sync'),
    tap(() => dispatch({ type: 'syncBegan' })),
    switchMap(() => request().pipe(map(() => ({ type: 'synced' })))),
  );

export const mendedSyncEpic: MistakeEpic = (action$, _state$, { request }) =>
  action$.pipe(
    ofType('sync'),
    switchMap(() =>
      request().pipe(
        map(() => ({ type: 'synced' })),
        startWith({ type: 'syncBegan' }),
      ),
    ),
  );

export const dispatchInEpic: Mistake = {
  rule: 'dispatch-in-epic',
  title: 'store.dispatch in an epic',
  story:
    'The epic dispatches its first action by hand. That works, but no later operator and no marble test sees it.',
  broken: brokenSyncEpic,
  mended: mendedSyncEpic,
  script: [{ type: 'sync' }, 400],
};
