import { ofType } from 'redux-observable';
import { map, mergeMap } from 'rxjs';
import type { Mistake, MistakeEpic } from '../mistake';

export const brokenSignOutEpic: MistakeEpic = (action$) =>
  // @ts-expect-error TypeScript catches this one; JavaScript does not.
  action$.pipe(
    ofType('signOut'),
    map(() => [{ type: 'clearCart' }, { type: 'goHome' }]),
  );

export const mendedSignOutEpic: MistakeEpic = (action$) =>
  action$.pipe(
    ofType('signOut'),
    mergeMap(() => [{ type: 'clearCart' }, { type: 'goHome' }]),
  );

export const notAnAction: Mistake = {
  rule: 'not-an-action',
  title: 'An array of actions',
  story:
    'Signing out should clear the cart and go home. The store gets one array in place of two actions, and throws.',
  broken: brokenSignOutEpic,
  mended: mendedSignOutEpic,
  script: [{ type: 'signOut' }, 100],
};
