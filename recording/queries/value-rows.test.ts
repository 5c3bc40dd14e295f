import * as Immutable from 'immutable';
import { NEVER } from 'rxjs';
import { expect, test } from 'vitest';
import { recordStore } from '../../instrumentation/testing/record';
import { preview } from '../model/snapshots';
import { snapshotText } from './snapshot-text';
import { valueRows, withPart } from './value-rows';

async function recorded(payload) {
  const { store, reader, recording: settle } = recordStore(() => NEVER);
  const action = { type: 'a', payload };
  store.dispatch(action);
  const recording = await settle();
  const event = recording.actions.ids.at(0);
  return {
    action,
    root: recording.valueOf(event)!,
    fetch: (path, offset) => reader.stores[0].fetchValue(event, path, offset),
  };
}

const everything = { get: () => Infinity } as any;
const missingIn = (root) => valueRows(root, everything).find((row) => row.kind === 'missing');

test('shows each kind of value for what it is', async () => {
  class Point {
    x = 1;
  }
  const payload: any = {
    map: new Map([['key', 1n]]),
    set: new Set([2]),
    date: new Date(0),
    run: function run() {},
    point: new Point(),
    frozen: Immutable.Map({ list: Immutable.List([3]) }),
  };
  payload.self = payload;
  const { root } = await recorded(payload);
  const rows = valueRows(root, everything).filter((row) => row.depth > 1) as any[];
  expect(
    rows.map(({ label, value, depth }) => `${' '.repeat(depth - 2)}${label}: ${preview(value)}`),
  ).toEqual([
    'map: Map(1) {"key" => 1n}',
    ' "key": 1n',
    'set: Set(1) {2}',
    ' 0: 2',
    'date: 1970-01-01T00:00:00.000Z',
    'run: ƒ run()',
    'point: Point {x: 1}',
    ' x: 1',
    'frozen: Immutable.Map(1) {"list" => Immutable.List(1) [3]}',
    ' "list": Immutable.List(1) [3]',
    '  0: 3',
    'self: [cycle]',
  ]);
});

test('shows only what is open, a page at a time', async () => {
  const { root } = await recorded([1, 2, 3]);
  expect(valueRows(root, new Map())).toMatchObject([{ expanded: false }]);
  expect(
    valueRows(
      root,
      new Map([
        ['', 100],
        ['1', 2],
      ]),
    ).slice(3),
  ).toMatchObject([{ value: 1, expanded: null }, { value: 2 }, { kind: 'unshown', count: 1 }]);
});

test.each([
  ['a long list', Array.from({ length: 250 }, (_, index) => ({ index }))],
  ['a wide object', Object.fromEntries(Array.from({ length: 250 }, (_, index) => [`key${index}`, index]))],
  ['a long string', 'abcdefghij'.repeat(5000)],
  ['a deep object', Array.from({ length: 30 }).reduce((inner) => ({ inner }), 'core')],
  ['a __proto__ key', JSON.parse(`{"__proto__":${JSON.stringify(Array.from({ length: 150 }, () => 0))}}`)],
])('fetching each missing part of %s gives the whole, which copies as JSON', async (_name, payload) => {
  const { action, root: start, fetch } = await recorded(payload);
  expect(missingIn(start)).toBeDefined();
  expect(snapshotText(start)).toContain('…');
  let root = start;
  for (let row: any = missingIn(root); row; row = missingIn(root)) {
    const part = await fetch(row.path, row.offset);
    expect(part).toBeDefined();
    root = withPart(root, row.path, part!);
  }
  expect(snapshotText(root)).toBe(JSON.stringify(action, null, 2));
});
