import { ofType } from 'redux-observable';
import { map } from 'rxjs';
import type { Mistake, MistakeEpic } from '../mistake';

export const brokenAccountEpic: MistakeEpic = (action$) =>
  action$.pipe(
    // @ts-expect-error TypeScript catches this one, and JavaScript does not.
    ofType(['signIn', 'signUp']),
    map(() => ({ type: 'welcome' })),
  );

export const mendedAccountEpic: MistakeEpic = (action$) =>
  action$.pipe(
    ofType('signIn', 'signUp'),
    map(() => ({ type: 'welcome' })),
  );

export const badTypeFilter: Mistake = {
  rule: 'bad-type-filter',
  title: 'ofType is given a list',
  story: 'The user signs in, and is never welcomed. No action has an array as its type.',
  broken: brokenAccountEpic,
  mended: mendedAccountEpic,
  script: [{ type: 'signIn' }, 100],
};
