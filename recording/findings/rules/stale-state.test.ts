import { ofType } from 'redux-observable';
import { filter, interval, map, mapTo, mergeMap, startWith, switchMap, take, withLatestFrom } from 'rxjs';
import { hits, nearMisses, out } from '../testing/play';

const reducer = (state, { type }) => ({
  locale: 'en',
  auth: { name: 'guest', token: type === 'SIGNED_IN' ? 'abc' : state.auth?.token },
});
const on = (epic, script = ['SIGNED_IN', 'LOAD']) => ({ epic, script, reducer, needsLabels: true as const });
const selectToken = (state) => state.auth.token;
const selectLocale = (state) => state.locale;
const send = (token) => ({ type: 'OUT', token });

hits('stale-state', {
  'a constant in the body': {
    ...on(function loadEpic(action$, state$) {
      const { token } = state$.value.auth;
      return action$.pipe(
        ofType('LOAD'),
        map(() => send(token)),
      );
    }),
    message:
      'loadEpic read the state once, at start-up. SIGNED_IN has since changed state.auth.token, but the epic still used the old value for LOAD.',
  },
  'a selector in the body': {
    ...on((action$, state$) => {
      const current = selectToken(state$.value);
      return action$.pipe(
        ofType('LOAD'),
        map(() => send(current)),
      );
    }),
    message: /state\.auth\.token/,
  },
  'a parameter that is taken apart': {
    ...on((action$, { value }) =>
      action$.pipe(
        ofType('LOAD'),
        map(() => send(value.auth.token)),
      ),
    ),
    message: /at start-up/,
  },
  'take(1) ahead of a poll': {
    ...on(
      (action$, state$) =>
        action$.pipe(
          ofType('LOAD'),
          switchMap(() =>
            state$.pipe(
              take(1),
              switchMap((state: any) => interval(300).pipe(map(() => send(state.auth.token)))),
            ),
          ),
        ),
      ['LOAD', 'SIGNED_IN'],
    ),
    message: /through take\(1\)/,
  },
  mapTo: {
    ...on((action$, state$) =>
      action$.pipe(
        ofType('LOAD'),
        mapTo(state$.value),
        map((state: any) => send(state.auth.token)),
      ),
    ),
    message: /at start-up/,
  },
  'take(1) in withLatestFrom': {
    ...on((action$, state$) =>
      action$.pipe(
        ofType('LOAD'),
        withLatestFrom(state$.pipe(take(1))),
        map(([, state]: any) => send(state.auth.token)),
      ),
    ),
    message: /through take\(1\)/,
    fix: /withLatestFrom\(state\$\)/,
  },
  'take(1) round the listener': {
    ...on((action$, state$) =>
      state$.pipe(
        map(selectToken),
        take(1),
        mergeMap((token) =>
          action$.pipe(
            ofType('LOAD'),
            map(() => send(token)),
          ),
        ),
      ),
    ),
    message: /through take\(1\)/,
  },
});

nearMisses('stale-state', {
  'parts that never change': on((action$, state$) => {
    const { name } = state$.value.auth;
    const locale = selectLocale(state$.value);
    return action$.pipe(
      ofType('LOAD'),
      map(() => send(name + locale)),
    );
  }),
  'it is not used after the change': on(
    (action$, state$) => {
      const { token } = state$.value.auth;
      return action$.pipe(
        ofType('LOAD'),
        map(() => send(token)),
      );
    },
    ['LOAD', 'SIGNED_IN'],
  ),
  'a read for each action': on((action$, state$) =>
    action$.pipe(
      ofType('LOAD'),
      mergeMap(() =>
        state$.pipe(
          take(1),
          map((state) => send(selectToken(state))),
        ),
      ),
    ),
  ),
  'the first value is kept to compare with': on((action$, state$) => {
    const initial = state$.value.auth.token;
    return action$.pipe(
      ofType('LOAD'),
      map(() => send(state$.value.auth.token !== initial)),
    );
  }),
  'a variable that is kept up': on((action$, state$) => {
    let last = selectToken(state$.value);
    return action$.pipe(
      ofType('LOAD'),
      map(({ tag }) => send((last = tag ?? last))),
    );
  }),
  startWith: on((action$, state$) =>
    action$.pipe(ofType('LOAD'), startWith(state$.value.auth.token), map(send)),
  ),
  'take(1) only waits': on((action$, state$) =>
    state$.pipe(
      filter((state: any) => !state.auth.token),
      take(1),
      switchMap(() => action$.pipe(ofType('LOAD'), map(out))),
    ),
  ),
});
