import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { List, Map as ImmutableMap, Record as ImmutableRecord, Seq } from 'immutable';
import { combineEpics, ofType } from 'redux-observable';
import { bufferCount, EMPTY, filter, ignoreElements, map, mergeMap, of, Subject, withLatestFrom } from 'rxjs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Kind, MAX_MESSAGE_LENGTH } from '../../recording/protocol';
import { childrenOf, isTruncated, preview, propertyOf } from '../../recording/model/snapshots';
import { recordStore } from '../testing/record';

async function snapshotOf(payload, options = {}) {
  const app = recordStore(() => EMPTY, options);
  app.store.dispatch({ payload, type: 'IN' });
  const recording = await app.recording();
  const action = recording.actions.ids.at(0);
  expect([recording.info.fault, app.reader.rejected, propertyOf(recording.valueOf(action), 'type')]).toEqual([
    undefined,
    0,
    'IN',
  ]);
  return {
    snapshot: propertyOf(recording.valueOf(action), 'payload'),
    fetch: (path, offset = 0) => app.reader.stores[0].fetchValue(action, [0, ...path], offset),
  };
}

const everyValue = (recording) =>
  JSON.stringify(Array.from({ length: recording.events.next }, (_, id) => recording.valueOf(id) ?? null));

class Point {
  x = 1;
}
const cycle: any = { name: 'loop' };
cycle.self = cycle;
const { proxy: revoked, revoke } = Proxy.revocable({}, {});
revoke();

test.each(
  [
    [[undefined, NaN, -0, 1n, Symbol('s')], '[undefined, NaN, -0, 1n, Symbol(s)]'],
    [function save() {}, 'ƒ save()'],
    [new Date(0), '1970-01-01T00:00:00.000Z'],
    [/a+/g, '/a+/g'],
    [new Map([[{ id: 1 }, 'one']]), 'Map(1) {{id: 1} => "one"}'],
    [new Set([1, 2]), 'Set(2) {1, 2}'],
    [new TypeError('bad'), 'TypeError: bad'],
    [new DOMException('gone', 'AbortError'), 'AbortError: gone'],
    [new Point(), 'Point {x: 1}'],
    [cycle, '{name: "loop", self: [cycle]}'],
    [revoked, 'Unreadable'],
    [
      [Promise.resolve(), new Subject(), of(1), new Uint8Array(2_000_000)],
      '[Promise, Subject, Observable, Uint8Array 2000000 bytes]',
    ],
    [JSON.parse('{"__proto__":{"polluted":1},"$":"state"}'), '{__proto__: {polluted: 1}, $: "state"}'],
    [ImmutableMap({ list: List([1]) }), 'Immutable.Map(1) {"list" => Immutable.List(1) [1]}'],
    [ImmutableRecord({ id: 1 })(), 'Immutable.Record {id: 1}'],
    [Seq([1]).map(() => expect.unreachable()), 'Immutable.Seq'],
    [runInNewContext('({ map: new Map([[1, 2]]) })'), '{map: Map(1) {1 => 2}}'],
  ].map(([value, text]) => [text, () => value]),
)('shows %s', async (text, value) => {
  expect(preview((await snapshotOf(value())).snapshot, 200)).toBe(text);
});

test('keeps a key that every object inherits as read-only, as under frozen built-ins', async () => {
  // oxlint-disable-next-line no-extend-native -- freezing the prototype could not be undone
  Object.defineProperty(Object.prototype, 'locked', { value: 0, configurable: true });
  onTestFinished(() => void Reflect.deleteProperty(Object.prototype, 'locked'));
  expect(JSON.stringify((await snapshotOf({ locked: 1 })).snapshot)).toBe('{"locked":1}');
});

test("never calls a value's toJSON", async () => {
  const toJSON = vi.fn();
  const { snapshot } = await snapshotOf([{ toJSON }, Object.assign([1], { toJSON })]);
  expect(snapshot).toEqual([{ toJSON: expect.objectContaining({ $: 'function' }) }, [1]]);
  expect(toJSON).not.toHaveBeenCalled();
});

test('a revoked proxy passes through operators that hold, batch and flatten', async () => {
  const app = recordStore((action$) =>
    action$.pipe(
      ofType('IN'),
      map(() => revoked),
      bufferCount(2),
      map(() => revoked),
      mergeMap(() => of({ type: 'OUT' })),
    ),
  );
  for (let count = 0; count < 4; count++) app.store.dispatch({ type: 'IN' });
  expect(await app.report()).toMatchObject({ actions: { length: 6 }, fault: null, findings: [] });
});

test('never calls a getter', async () => {
  const get = vi.fn();
  const withGetters = (object) =>
    Object.defineProperties(object, {
      0: { get, enumerable: true },
      subscribe: { get },
      size: { get },
      message: { get },
    });
  const { snapshot } = await snapshotOf([
    withGetters({}),
    withGetters([]),
    withGetters(new Point()),
    withGetters(new Error()),
  ]);
  expect(preview(childrenOf(snapshot)[0][1])).toBe('{0: [getter]}');
  expect(get).not.toHaveBeenCalled();
});

test.each([
  ['100,000 levels', () => Array.from({ length: 100_000 }).reduce((inner) => ({ inner }), {})],
  ['a huge sparse array', () => Object.assign([], { length: 2 ** 32 - 1 })],
  ['a 2 MB image', () => `data:image/png;base64,${'A'.repeat(2_000_000)}`],
  [
    'a wide tree of awkward text',
    () => Array(300).fill(Array(300).fill({ ['\0'.repeat(500)]: '\0'.repeat(5000) })),
  ],
  ['many short pieces of awkward text', () => Array(300).fill(Array(300).fill('\0'.repeat(60)))],
])('cuts %s short, visibly', async (_, make) => {
  const { snapshot } = await snapshotOf(make());
  const showsCut = (value) => isTruncated(value) || childrenOf(value).some(([, child]) => showsCut(child));
  expect(showsCut(snapshot)).toBe(true);
  expect(JSON.stringify(snapshot).length).toBeLessThan(MAX_MESSAGE_LENGTH / 8);
});

test('fetches the rest of a value on demand', async () => {
  const payload = { rows: Array.from({ length: 250 }, (_, index) => index), text: `${'a'.repeat(3000)}end` };
  const { fetch } = await snapshotOf(payload);
  expect(await fetch([0], 248)).toEqual({ $: 'array', size: 250, items: [248, 249] });
  expect(await fetch([1], 3000)).toEqual({ $: 'string', size: 3003, text: 'end' });
  expect(await fetch([7])).toBeUndefined();
  expect(payload.rows).toHaveLength(250);
});

test('keeps no payload alive, though operators have seen it', async () => {
  setFlagsFromString('--expose-gc');
  const app = recordStore((action$) =>
    action$.pipe(
      ofType('IN'),
      filter(() => false),
      bufferCount(5),
    ),
  );
  const held = (() => {
    const payload = { rows: Array(500).fill('row') };
    app.store.dispatch({ type: 'IN', payload });
    return new WeakRef(payload);
  })();
  const recording = await app.recording();
  await new Promise(setImmediate);
  runInNewContext('gc')();
  expect(held.deref()).toBeUndefined();
  expect(await app.reader.stores[0].fetchValue(recording.actions.ids.at(0), [1, 0], 100)).toBeUndefined();
});

test('shows a mutated object as it was each time', async () => {
  const shared = { type: 'OUT', count: 0 };
  const app = recordStore((action$) =>
    action$.pipe(
      ofType('IN'),
      map(() => (shared.count++, shared)),
    ),
  );
  app.store.dispatch({ type: 'IN' });
  app.store.dispatch({ type: 'IN' });
  const recording = await app.recording();
  expect([...recording.actions.ids].map((id) => propertyOf(recording.valueOf(id), 'count'))).toEqual([
    undefined,
    1,
    undefined,
    2,
  ]);
});

test('an output keeps its value in the epic that takes it', async () => {
  const relay = (from, to) => (action$) =>
    action$.pipe(
      ofType(from),
      map(() => ({ type: to })),
    );
  const app = recordStore(combineEpics(relay('A', 'B'), relay('B', 'C')));
  app.store.dispatch({ type: 'A' });
  const recording = await app.recording();
  const [taken] = recording.events.effects(recording.actions.ids.at(1));
  expect(recording.valueOf(taken)).toEqual({ type: 'B' });
});

test('sends changes to the state, and never the whole of it', async () => {
  const untouched = { marker: 'only in the first state' };
  const reducer = (state = { untouched, user: { name: 'a', old: 1 } }, { type }) =>
    type === 'IN' ? { ...state, user: { name: 'b', age: 2 } } : state;
  const app = recordStore((action$, state$) => action$.pipe(withLatestFrom(state$), ignoreElements()), {
    reducer,
  });
  app.store.dispatch({ type: 'IN' });
  const recording = await app.recording();
  expect(recording.valueOf(recording.states.at(1))).toEqual([
    { path: ['user', 'name'], before: 'a', after: 'b' },
    { path: ['user', 'age'], after: 2 },
    { path: ['user', 'old'], before: 1 },
  ]);
  expect(everyValue(recording).split(untouched.marker)).toHaveLength(2);
});

describe.each([
  ['key names', ['Password', 'card']],
  ['a predicate', (key) => key === 'password' || key === 'card'],
  ['a replacer', (key, value) => (key === 'password' || key === 'card' ? '***' : value)],
])('redact by %s', (_, redact) => {
  test('hides a secret in actions, operators, the state and dependency calls', async () => {
    const epic = (action$, _state$, { api }) =>
      action$.pipe(
        ofType('IN'),
        map(({ payload }) => payload.password),
        mergeMap((password) => api.signIn('ada', `Bearer ${String(password)}`)),
        map((payload) => ({ type: 'OUT', payload })),
      );
    const app = recordStore(epic, {
      redact,
      recordDependencies: true,
      dependencies: { api: { signIn: () => of(new Map([['card', { number: 4111 }]])) } },
      reducer: (state = { form: {} }, { type, payload }) => (type === 'IN' ? { form: payload } : state),
    });
    app.store.dispatch({ type: 'IN', payload: { user: 'ada', password: 'hunter2' } });
    const recording = await app.recording();
    expect([...recording.actions.ids].map((id) => recording.events.kind(id))).toEqual([
      Kind.Action,
      Kind.Action,
    ]);
    expect(everyValue(recording)).toContain('ada');
    expect(everyValue(recording)).not.toMatch(/hunter2|4111/);
  });

  test('hides it in values fetched on demand', async () => {
    const rows = Array.from({ length: 200 }, (_row, id) => ({ id, card: { number: 4111 } }));
    const { fetch } = await snapshotOf(rows, { redact });
    expect(await fetch([199])).toEqual({ id: 199, card: { $: 'redacted' } });
    expect(await fetch([199, 1, 0])).toEqual({ $: 'redacted' });
    expect(rows).toHaveLength(200);
  });
});
