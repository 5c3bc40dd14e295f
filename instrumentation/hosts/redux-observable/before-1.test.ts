import { describe, expect, test, vi } from 'vitest';
import { rxjs6 } from '../../testing/older-libraries';
import { loadRxjs5 } from '../../testing/libraries';
import { out, play } from '../../testing/play';
import { loaderFor } from '../../testing/setups';

// Both versions say that `store.dispatch` is deprecated.
vi.spyOn(console, 'warn').mockImplementation(() => {});

const lastType = (_, { type }) => type;
const origins = ({ actions }) => actions.map(({ type, origin, epic }) => `${type} ${origin} ${epic}`);

describe('redux-observable 0.19', async () => {
  const libraries = await loadRxjs5();
  const { rx, ro } = libraries;

  test('getState is called only when the app calls it', async () => {
    let calls = 0;
    const counting = (store) => ({ ...store, getState: () => (calls++, store.getState()) });
    const applyMiddleware = (middleware) =>
      libraries.redux.applyMiddleware((store) => middleware(counting(store)));
    const epic = (action$, store) =>
      action$.ofType('READ').map(() => ({ type: 'OUT', tag: store.getState() }));
    const counts: number[] = [];
    const script = ['NOISE READ NOISE', () => (counts.push(calls), (calls = 0))];
    await play({
      libraries: { ro, redux: { ...libraries.redux, applyMiddleware } },
      epic,
      reducer: lastType,
      script,
    });
    expect(counts).toEqual([1, 1]);
  });

  test('an output at start-up is in the report', async () => {
    const bootEpic = () => rx.of({ type: 'BOOT' });
    const pingEpic = (action$) => action$.ofType('PING').map(out);
    const { report } = await play({ libraries, epic: ro.combineEpics(bootEpic, pingEpic), script: 'PING' });
    expect(origins(report)).toEqual(['BOOT emitted bootEpic', 'PING external null', 'OUT emitted pingEpic']);
  });

  test('what an epic dispatches through its store is its own, and what a subscriber answers is not', async () => {
    const sideDoorEpic = (action$, store) =>
      action$
        .ofType('IN')
        .do(() => store.dispatch(out()))
        .ignoreElements();
    const subscribe = ({ store }) =>
      store.subscribe(() => store.getState() === 'OUT' && store.dispatch({ type: 'SEEN' }));
    const scene = {
      libraries,
      epic: sideDoorEpic,
      reducer: lastType,
      script: [subscribe, 'IN'],
      isReordered: true,
    };
    const { report } = await play(scene);
    expect(origins(report)).toEqual([
      'IN external null',
      'SEEN external null',
      'OUT dispatched sideDoorEpic',
    ]);
    expect(report.actions[2].trigger).toBe(1);
    // It was the custom there.
    expect(report.findings).toEqual([]);
  });
});

test('on redux-observable 1.0.0-alpha, state$.value works and triggers are right', async () => {
  const libraries = rxjs6(await loaderFor('alpha'));
  const { rx, ro } = libraries;
  const read: unknown[] = [];
  const epic = (action$, state$) =>
    action$.pipe(
      ro.ofType('IN'),
      rx.delay(5),
      rx.tap(() => read.push(state$.value)),
      rx.map(out),
    );
  const { triggers } = await play({ libraries, epic, reducer: lastType, script: 'IN:a NOISE 10 IN:b' });
  expect(triggers).toBe('a b');
  expect(read).toEqual(['NOISE', 'IN', 'NOISE', 'IN']);
});
