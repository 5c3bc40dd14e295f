import { ofType } from 'redux-observable';
import { map } from 'rxjs';
import type { Mistake, MistakeEpic } from '../mistake';

interface Session {
  user: string;
}

export const brokenGreetEpic: MistakeEpic = (action$, state$) => {
  const { user } = state$.value as Session;
  return action$.pipe(
    ofType('greet'),
    map(() => ({ type: 'hello', payload: user })),
  );
};

export const mendedGreetEpic: MistakeEpic = (action$, state$) =>
  action$.pipe(
    ofType('greet'),
    map(() => ({ type: 'hello', payload: (state$.value as Session).user })),
  );

export const staleState: Mistake = {
  rule: 'stale-state',
  title: 'The state is read too early',
  story: 'Ada signs in, and is greeted as a guest. The epic read the state once, when it was built.',
  broken: brokenGreetEpic,
  mended: mendedGreetEpic,
  script: [{ type: 'signIn', payload: 'Ada' }, 50, { type: 'greet' }, 100],
  reducer: (state, { type, payload }) =>
    type === 'signIn' ? { user: payload } : (state ?? { user: 'guest' }),
};
