import { ofType } from 'redux-observable';
import { catchError, map, of, switchMap } from 'rxjs';
import type { Mistake, MistakeEpic } from '../mistake';

export const brokenRenameEpic: MistakeEpic = (action$, _state$, { request }) =>
  action$.pipe(
    ofType('rename'),
    switchMap(({ payload }) =>
      request(payload).pipe(
        map(() => ({ type: 'renamed' })),
        catchError(() => of({ type: 'renameFailed' })),
      ),
    ),
  );

export const mendedRenameEpic: MistakeEpic = (action$, _state$, { request }) =>
  action$.pipe(
    ofType('rename'),
    switchMap(({ payload }) =>
      request(payload).pipe(
        map((name) => ({ type: 'renamed', payload: name })),
        catchError(() => of({ type: 'renameFailed' })),
      ),
    ),
  );

export const dispatchThrew: Mistake = {
  rule: 'dispatch-threw',
  title: 'A reducer throws on an output',
  story:
    'The reducer needs a payload that the epic leaves out. It throws after the action has left the epic, so catchError never runs.',
  broken: brokenRenameEpic,
  mended: mendedRenameEpic,
  script: [{ type: 'rename', payload: 'Deck' }, 400],
  reducer: (state, { type, payload }) => (type === 'renamed' ? payload!.toUpperCase() : state),
};
