import { ofType } from 'redux-observable';
import { map, mergeMap } from 'rxjs';
import type { Mistake, MistakeEpic } from '../mistake';

export const brokenOrderEpic: MistakeEpic = (action$) =>
  action$.pipe(
    ofType('order'),
    map(() => ({ type: 'ordered' })),
  );

export const mendedOrderEpic: MistakeEpic = (action$) =>
  action$.pipe(
    mergeMap((action) => action.actions ?? [action]),
    ofType('order'),
    map(() => ({ type: 'ordered' })),
  );

export const unseenAction: Mistake = {
  rule: 'unseen-action',
  title: 'An action hides in a batch',
  story: 'An order is dispatched inside a batch. The reducers unpack it, and the epic sees only the batch.',
  broken: brokenOrderEpic,
  mended: mendedOrderEpic,
  script: [{ type: 'batch', actions: [{ type: 'closeDialog' }, { type: 'order' }] }, 100],
};
