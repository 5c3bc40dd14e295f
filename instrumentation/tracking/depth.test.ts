import { ofType } from 'redux-observable';
import { concat, defer, mergeMap, of, switchMap, timer } from 'rxjs';
import { describe, expect, test } from 'vitest';
import { runInNode } from '../testing/node-process';
import { out, play } from '../testing/play';
import { recordStore } from '../testing/record';

/** Recurses in one of several ways until `input.levels` or the end of the stack, and says how far it got. */
async function recurse({ load, inspect, report, startStore, input: { way, levels } }) {
  const [ro, redux] = ['redux-observable', 'redux'].map(load);
  const rx = { ...load('rxjs/operators'), ...load('rxjs') };
  process.on('uncaughtException', () => {});
  let reached = 0;
  const goesOn = () => ++reached < levels;
  const gate = new rx.Subject();
  const again = () => rx.defer(() => (goesOn() ? rx.of(1).pipe(rx.mergeMap(again)) : rx.EMPTY));
  const inners = {
    concatMap: () => rx.range(0, levels).pipe(rx.concatMap((item) => (goesOn(), item ? rx.of(item) : gate))),
    expand: () => rx.of(1).pipe(rx.expand(() => (goesOn() ? rx.of(1) : rx.EMPTY))),
    defer: again,
    retry: () =>
      rx
        .defer(() => (goesOn() ? rx.throwError('again') : rx.EMPTY))
        .pipe(rx.catchError((error, caught) => (error === 'again' ? caught : rx.EMPTY))),
    'a subject that feeds itself': () => {
      const loop = new rx.BehaviorSubject(1);
      return loop.pipe(
        rx.tap(() => goesOn() && loop.next(1)),
        rx.takeUntil(gate.pipe(rx.count())),
      );
    },
  };
  const load$ = () =>
    (inners[way] ?? (() => rx.EMPTY))().pipe(
      rx.count(),
      rx.map(() => ({ type: 'DONE' })),
    );
  const epic = (action$) => action$.pipe(ro.ofType('GO'), rx.mergeMap(load$));
  const pingEpic = (action$) =>
    action$.pipe(
      ro.ofType('PING'),
      rx.map(() => ({ type: 'PONG' })),
    );
  const { store, run } = startStore(
    { libraries: { ro, redux }, epic, reducer: (_, { type }) => type },
    inspect,
  );
  try {
    if (way === 'defer outside the epics') again().subscribe();
    if (way === 'a subject outside the epics') inners['a subject that feeds itself']().subscribe();
    if (way === "a store's subscriber")
      store.subscribe(() => store.getState() === 'GO' && goesOn() && store.dispatch({ type: 'GO' }));
    store.dispatch({ type: 'GO' });
    gate.complete();
  } catch {
    // The stack is full.
  }
  const result = { reached, state: store.getState() };
  if (way === "a store's subscriber") return result;
  run(pingEpic);
  store.dispatch({ type: 'PING' });
  const { actions, notices, fault } = (await report()) ?? {};
  return { ...result, actions, notices, fault };
}

// Compiled code has smaller frames, and when it arrives is up to another thread.
const flags = ['--no-opt', '--no-sparkplug'];
const WAYS = [
  'concatMap',
  'expand',
  'defer',
  'retry',
  'a subject that feeds itself',
  "a store's subscriber",
  'defer outside the epics',
  'a subject outside the epics',
];

describe.each([
  ['RxJS 7', 'surroundings'],
  ['RxJS 6', 'rxjs-6'],
])('%s', (_, fixture) => {
  test.each(WAYS)("nine tenths of a plain store's depth are left for %s", async (way) => {
    const setting = { fixture, flags, input: { way, levels: 20_000 } };
    const plain = await runInNode(recurse, { ...setting, isPlain: true });
    expect(plain.reached).toBeLessThan(20_000);
    expect((await runInNode(recurse, setting)).reached).toBeGreaterThanOrEqual(plain.reached * 0.9);
  });
});

test('concatMap over 600 cached items ends, and a notice says what was not watched', async () => {
  const { state, actions, notices } = await runInNode(recurse, { input: { way: 'concatMap', levels: 600 } });
  expect(state).toBe('DONE');
  expect(actions[1]).toMatchObject({ type: 'DONE', trigger: 1 });
  expect(notices).toEqual([expect.stringContaining('nested too deeply')]);
});

test.each(['retry', 'defer'])("recording goes on after %s has overflowed the app's stack", async (way) => {
  const { actions, fault } = await runInNode(recurse, { fixture: 'rxjs-6', input: { way, levels: 1e6 } });
  expect(fault).toBeNull();
  expect(actions.at(-1)).toMatchObject({ type: 'PONG', epic: 'pingEpic', trigger: actions.length - 1 });
});

test('an epic is recorded in full when deep recursion outside it dispatches', async () => {
  const app = recordStore((action$) =>
    action$.pipe(
      ofType('IN'),
      mergeMap(() => of(out())),
    ),
  );
  const nest = (levels) => defer(() => (levels > 0 ? nest(levels - 1) : of({ type: 'IN' })));
  nest(100).subscribe(app.store.dispatch);
  const { actions, inners, notices } = await app.report();
  expect([actions[1].trigger, actions[1].guessed, inners.length, notices]).toEqual([1, false, 1, []]);
});

test('a poll that calls itself keeps its trigger for hundreds of rounds', async () => {
  const poll = () => timer(5).pipe(mergeMap(() => concat(of(out()), defer(poll))));
  const { report } = await play({
    epic: (action$) => action$.pipe(ofType('IN'), switchMap(poll)),
    script: 'IN 2 NOISE',
  });
  expect(report.actions.slice(2).map(({ trigger }) => trigger)).toEqual(Array(200).fill(1));
});
