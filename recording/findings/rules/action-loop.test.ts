import { combineEpics, ofType } from 'redux-observable';
import { delay, filter, map, mergeMap } from 'rxjs';
import { hits, nearMisses, out } from '../testing/play';

const echoEpic = (action$) =>
  action$.pipe(
    ofType('ECHO'),
    filter((_, index) => index < 1500),
    map(() => ({ type: 'ECHO' })),
  );
const tickEpic = (action$) =>
  action$.pipe(
    ofType('TICK'),
    map(() => ({ type: 'TOCK' })),
  );
const tockEpic = (action$) =>
  action$.pipe(
    ofType('TOCK'),
    map(() => ({ type: 'TICK' })),
  );

hits('action-loop', {
  'one epic': {
    epic: echoEpic,
    script: ['ECHO'],
    message: 'echoEpic feeds itself with no pause (ECHO → ECHO).',
  },
  'two epics, cut twice': {
    epic: combineEpics(tickEpic, tockEpic),
    options: { breakLoops: true },
    script: ['TICK', 10, 'TOCK'],
    count: 2,
    message:
      /^t..kEpic and t..kEpic feed each other with no pause \(T.CK → T.CK → T.CK\), until breakLoops cut the loop\.$/,
  },
});

nearMisses('action-loop', {
  'polling through an action': {
    epic: (action$) =>
      action$.pipe(
        ofType('POLL'),
        delay(1),
        map(() => ({ type: 'POLL' })),
      ),
    script: ['POLL', 500],
  },
  'a short countdown': {
    epic: (action$) =>
      action$.pipe(
        ofType('ECHO'),
        filter((_, index) => index < 50),
        map(() => ({ type: 'ECHO' })),
      ),
    script: ['ECHO'],
  },
  'one action with many outputs': {
    epic: (action$) =>
      action$.pipe(
        ofType('IN'),
        mergeMap(() => Array.from({ length: 1500 }, out)),
      ),
    script: ['IN'],
  },
});

const tidyEpic = (action$) =>
  action$.pipe(
    ofType('WIPE'),
    map(() => ({ type: 'BUMP' })),
  );
const counter = (state, { type }) => (type === 'BUMP' ? { count: (state.count ?? 0) + 1 } : state);

/** A view that dispatches whenever it renders a new count. */
const viewThat =
  (renders) =>
  ({ store }) => {
    let shown = 0;
    store.subscribe(() =>
      renders(() => {
        const { count = 0 } = store.getState();
        if (count === shown || count > 1200) return;
        shown = count;
        store.dispatch({ type: 'WIPE' });
      }),
    );
  };

hits('action-loop', {
  'through a subscriber of the store': {
    epic: tidyEpic,
    reducer: counter,
    script: [viewThat((render) => render()), 'WIPE'],
    message: /^tidyEpic and a subscriber of the store, such as a component, feed each other/,
    fix: /^Dispatch WIPE only when/,
  },
  'through a view that renders in a microtask': {
    epic: tidyEpic,
    reducer: counter,
    script: [viewThat((render) => Promise.resolve().then(render)), 'WIPE'],
    message: /a subscriber of the store/,
  },
});

async function dispatchInTurn({ store }) {
  for (let count = 0; count < 1200; count++) await Promise.resolve(store.dispatch({ type: 'WIPE' }));
}

nearMisses('action-loop', {
  'a long loop of dispatches that awaits each': {
    epic: tidyEpic,
    reducer: counter,
    script: [dispatchInTurn],
  },
  'a view that renders in a later task': {
    epic: tidyEpic,
    reducer: counter,
    script: [viewThat((render: () => void) => setTimeout(render, 5)), 'WIPE', 7000],
  },
});
