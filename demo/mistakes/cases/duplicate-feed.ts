import { ofType } from 'redux-observable';
import { exhaustMap, interval, map, mergeMap, takeUntil } from 'rxjs';
import type { Mistake, MistakeEpic } from '../mistake';

export const brokenTickerEpic: MistakeEpic = (action$) =>
  action$.pipe(
    ofType('connect'),
    mergeMap(() => interval(300).pipe(takeUntil(action$.pipe(ofType('leave'))))),
    map(() => ({ type: 'price' })),
  );

export const mendedTickerEpic: MistakeEpic = (action$) =>
  action$.pipe(
    ofType('connect'),
    exhaustMap(() => interval(300).pipe(takeUntil(action$.pipe(ofType('leave'))))),
    map(() => ({ type: 'price' })),
  );

export const duplicateFeed: Mistake = {
  rule: 'duplicate-feed',
  title: 'A feed is open twice',
  story: 'A view connects each time that it is shown. After the second time, every price arrives twice.',
  broken: brokenTickerEpic,
  mended: mendedTickerEpic,
  script: [{ type: 'connect' }, 450, { type: 'connect' }, 1000, { type: 'leave' }],
};
