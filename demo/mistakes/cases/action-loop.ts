import { ofType } from 'redux-observable';
import { ignoreElements, tap } from 'rxjs';
import type { Mistake, MistakeEpic } from '../mistake';

export const brokenTrackEpic: MistakeEpic = (action$) =>
  action$.pipe(
    ofType('visit'),
    tap(() => performance.mark('visit')),
  );

export const mendedTrackEpic: MistakeEpic = (action$) =>
  action$.pipe(
    ofType('visit'),
    tap(() => performance.mark('visit')),
    ignoreElements(),
  );

export const actionLoop: Mistake = {
  rule: 'action-loop',
  title: 'An epic feeds itself',
  story:
    'An epic that only has a side effect passes its input on, and gets it back at once. This store sets breakLoops; without it the tab would freeze.',
  broken: brokenTrackEpic,
  mended: mendedTrackEpic,
  script: [{ type: 'visit', payload: 'Epicscope demo' }, 100],
};
