import { ofType } from 'redux-observable';
import { finalize, map, switchMap, tap } from 'rxjs';
import type { Message, Mistake, MistakeEpic } from '../mistake';

const submit = (payload: string): Message => ({ type: 'submit', payload, meta: { resolve: () => {} } });

export const brokenSubmitEpic: MistakeEpic = (action$, _state$, { request }) =>
  action$.pipe(
    ofType('submit'),
    switchMap(({ payload, meta }) =>
      request(payload).pipe(
        tap(() => meta?.resolve()),
        map(() => ({ type: 'submitted' })),
      ),
    ),
  );

export const mendedSubmitEpic: MistakeEpic = (action$, _state$, { request }) =>
  action$.pipe(
    ofType('submit'),
    switchMap(({ payload, meta }) =>
      request(payload).pipe(
        finalize(() => meta?.resolve()),
        map(() => ({ type: 'submitted' })),
      ),
    ),
  );

export const strandedCallback: Mistake = {
  rule: 'stranded-callback',
  title: 'A promise is left waiting',
  story:
    'A form is submitted twice and waits on a promise each time. switchMap cancels the first request, whose promise never settles.',
  broken: brokenSubmitEpic,
  mended: mendedSubmitEpic,
  script: [submit('slow'), 50, submit('fast'), 400],
};
