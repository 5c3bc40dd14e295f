import { ofType } from 'redux-observable';
import { debounceTime, map, switchMap, takeUntil, timer } from 'rxjs';
import type { Mistake, MistakeEpic } from '../mistake';

export const brokenSuggestEpic: MistakeEpic = (action$, _state$, { request }) =>
  action$.pipe(
    ofType('typed'),
    debounceTime(500),
    switchMap(({ payload }) =>
      request(payload).pipe(
        map(() => ({ type: 'suggested' })),
        takeUntil(action$.pipe(ofType('cleared'))),
      ),
    ),
  );

export const mendedSuggestEpic: MistakeEpic = (action$, _state$, { request }) =>
  action$.pipe(
    ofType('typed'),
    switchMap(({ payload }) =>
      timer(500).pipe(
        switchMap(() => request(payload)),
        map(() => ({ type: 'suggested' })),
        takeUntil(action$.pipe(ofType('cleared'))),
      ),
    ),
  );

export const missedCancel: Mistake = {
  rule: 'missed-cancel',
  title: 'A cancel during the debounce',
  story:
    'The box is cleared while the keystroke is still debounced. takeUntil is not listening yet, so suggestions arrive for an empty box.',
  broken: brokenSuggestEpic,
  mended: mendedSuggestEpic,
  script: [{ type: 'typed', payload: 'rx' }, 50, { type: 'cleared' }, 900],
};
