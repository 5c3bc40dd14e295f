import { combineEpics, ofType } from 'redux-observable';
import { map } from 'rxjs';
import type { Mistake, MistakeEpic } from '../mistake';

export const orderEpic: MistakeEpic = (action$) =>
  action$.pipe(
    ofType('order'),
    map(() => ({ type: 'ordered' })),
  );

export const brokenRootEpic: MistakeEpic = combineEpics(combineEpics(orderEpic), combineEpics(orderEpic));

export const mendedRootEpic: MistakeEpic = combineEpics(orderEpic);

export const duplicateEpic: Mistake = {
  rule: 'duplicate-epic',
  title: 'An epic runs twice',
  story: 'Two features each bring the same epic along. One order is placed twice.',
  broken: brokenRootEpic,
  mended: mendedRootEpic,
  script: [{ type: 'order' }, 100],
};
