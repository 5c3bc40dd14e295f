import { expect, test } from 'vitest';
import { EventTable } from './event-table';
import { Kind } from '../protocol';

function fill(table, count) {
  for (let index = 0; index < count; index++) {
    const id = table.next;
    table.push({
      kind: Kind.Next,
      detail: 0,
      time: id,
      operator: id % 7,
      subscription: 0,
      cause: id - 1,
      trigger: 0,
      valueOwner: 0,
      by: 0,
    });
  }
}

test('every row survives growth, wherever the ids start', () => {
  const table = new EventTable();
  table.skipTo(1000);
  fill(table, 5000);
  const ids = Array.from({ length: 4999 }, (_, index) => 1000 + index);
  expect(ids.filter((id) => table.time(id) !== id || table.effects(id).join() !== `${id + 1}`)).toEqual([]);
});

test('a full table drops its oldest rows, which then read as missing', () => {
  const table = new EventTable(2048);
  fill(table, 5000);
  expect(table.next - table.first).toBeGreaterThanOrEqual((2048 * 5) / 6);
  expect([table.has(table.first - 1), table.time(table.first), table.effects(table.first - 1)]).toEqual([
    false,
    table.first,
    [],
  ]);
});

test('a gap keeps time rising', () => {
  const table = new EventTable();
  fill(table, 3);
  table.skipTo(10);
  expect([table.has(3), table.has(9), table.time(9), table.next]).toEqual([true, false, 3, 10]);
});

test('an event that is given a cause takes its place among the effects of that cause', () => {
  const table = new EventTable();
  const row = {
    kind: Kind.Next,
    detail: 0,
    time: 0,
    operator: 0,
    subscription: 0,
    trigger: 0,
    valueOwner: 0,
    by: 0,
  };
  for (const cause of [0, 0, 1, 0, 1, 0]) table.push({ ...row, cause });
  for (const id of [4, 6, 2]) table.reassign(id, { detail: 0, operator: 0, cause: 1, trigger: 0 });
  expect(table.effects(1)).toEqual([2, 3, 4, 5, 6]);
});
