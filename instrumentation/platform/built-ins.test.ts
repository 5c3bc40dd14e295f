import { expect, test } from 'vitest';
import { outputInNode, runInNode } from '../testing/node-process';
import { FROZEN, NO_FUNCTION_TEXT, SES, ZONE } from '../testing/surroundings';
import { patch, withValue } from './built-ins';

async function searchTwice({ load, inspect, report, startStore }) {
  const [rx, ro, redux] = ['rxjs', 'redux-observable', 'redux'].map(load);
  const pingEpic = (action$) =>
    action$.pipe(
      ro.ofType('PING'),
      rx.map(() => ({ type: 'PONG' })),
    );
  const searchEpic = (action$) =>
    action$.pipe(
      ro.ofType('SEARCH'),
      rx.switchMap(() =>
        action$.pipe(
          ro.ofType('PONG'),
          rx.take(1),
          rx.map(() => ({ type: 'FOUND' })),
        ),
      ),
    );
  const epic = ro.combineEpics(pingEpic, ro.combineEpics(searchEpic));
  const { store } = startStore({ libraries: { ro, redux }, epic, reducer: () => 0 }, inspect);
  for (const type of ['SEARCH', 'SEARCH', 'PING']) store.dispatch({ type });
  const { actions, inners, notices } = await report();
  return {
    outputs: actions.flatMap(({ type, epic, trigger }) => (epic ? `${type} ${epic} ${trigger}` : [])),
    inners: inners.map(({ status, cancelledBy }) => `${status} ${cancelledBy?.action ?? ''}`.trim()),
    notices,
  };
}

const FROZEN_NOTICE = [expect.stringContaining('The built-ins are frozen')];

test.each([
  ['with frozen intrinsics', FROZEN, FROZEN_NOTICE],
  ['under SES', SES, FROZEN_NOTICE],
  ["beside Zone.js's error plugin", ZONE, []],
  ['where functions have no text', NO_FUNCTION_TEXT, []],
])('%s, epics are told apart and triggers are right', async (_, setting, notices) => {
  expect(await runInNode(searchTwice, setting)).toEqual({
    outputs: ['PONG pingEpic 3', 'FOUND searchEpic 4'],
    inners: ['cancelled 2', 'completed'],
    notices,
  });
});

test("after thousands of pipes beside Zone.js's error plugin, the app can still make an error", async () => {
  function pipeOften({ load, inspect, startStore }) {
    const [rx, ro, redux] = ['rxjs', 'redux-observable', 'redux'].map(load);
    // A pipe this long takes a stack every time.
    const inner = () => rx.of(1).pipe(...Array(64).fill(rx.identity), rx.ignoreElements());
    const epic = (action$) => action$.pipe(rx.mergeMap(inner));
    const { store } = startStore({ libraries: { ro, redux }, epic, reducer: () => 0 }, inspect);
    for (let count = 0; count < 6000; count++) store.dispatch({ type: 'IN' });
    return new Error('made by the app').stack;
  }
  expect(await runInNode(pipeOften, ZONE)).toMatch(/made by the app\n\s+at pipeOften/);
});

test("Epicscope schedules no task in the app's zone", async () => {
  function countTasks({ load, inspect, startStore }) {
    const [rx, ro, redux] = ['rxjs', 'redux-observable', 'redux'].map(load);
    const tasks: string[] = [];
    const onScheduleTask = (delegate, _, zone, task) => (
      tasks.push(task.source),
      delegate.scheduleTask(zone, task)
    );
    (globalThis as any).Zone.current.fork({ name: 'app', onScheduleTask }).run(() => {
      const epic = (action$) =>
        action$.pipe(
          rx.filter(({ hops }) => hops > 0),
          rx.map(({ hops }) => ({ type: 'HOP', hops: hops - 1 })),
        );
      const { store } = startStore({ libraries: { ro, redux }, epic, reducer: () => 0 }, inspect);
      // A long burst and a truncated payload each make Epicscope set a timer.
      store.dispatch({ type: 'HOP', hops: 40, payload: Array(500).fill({}) });
      setTimeout(() => {});
    });
    return tasks;
  }
  expect(await runInNode(countTasks, ZONE)).toEqual(['setTimeout']);
});

test('a setter that wraps what it is given is never called', () => {
  const written: unknown[] = [];
  const holder = Object.defineProperty({}, 'method', {
    get: () => 'own',
    set(value) {
      written.push(value);
    },
  });
  expect(patch(holder, 'method', () => 'ours')).toBeNull();
  expect(withValue(holder, 'method', 'ours', () => 'done')).toBe('done');
  expect(written).toEqual([]);
});

test("recording a dependency's promise leaves V8's fast path for promises intact", async () => {
  async function awaitDependency({ load, inspect, report, startStore }) {
    const [rx, ro, redux] = ['rxjs', 'redux-observable', 'redux'].map(load);
    const epic = (action$, _, { api }) =>
      action$.pipe(
        ro.ofType('IN'),
        rx.mergeMap(async () => ({ type: await api.get() })),
      );
    const dependencies = () => ({ api: { get: async () => 'OUT' } });
    const scene = { libraries: { ro, redux }, epic, dependencies, reducer: () => 0 };
    const { store } = startStore(scene, (target) => inspect(target, { recordDependencies: true }));
    store.dispatch({ type: 'IN' });
    await new Promise(setImmediate);
    return (await report()).actions.length;
  }
  const flags = ['--trace-protector-invalidation'];
  const spoil = () => Object.defineProperty(Promise.resolve(), 'constructor', { value: Promise });
  expect(await outputInNode(spoil, { flags })).toMatch(/Invalidating protector cell Promise/);
  const output = await outputInNode(awaitDependency, { flags });
  expect(output).toContain('RESULT 2');
  expect(output).not.toMatch(/Invalidating protector cell Promise/);
});
