import { combineEpics, ofType } from 'redux-observable';
import { bufferCount, catchError, EMPTY, map, mergeMap, NEVER, range, switchMap, takeUntil } from 'rxjs';
import { expect, test } from 'vitest';
import { reading } from '../../instrumentation/testing/reading';
import { recordStore } from '../../instrumentation/testing/record';
import { aftermathOf } from './consequences';

const turn = (from, to) => (action$) =>
  action$.pipe(
    ofType(from),
    map(() => ({ type: to })),
  );

async function run(epic, ...types) {
  const { store, recording: settle } = recordStore(epic);
  for (const type of types) store.dispatch({ type });
  const recording = await settle();
  const { name, ...rest } = reading(recording);
  const lines = (event, limit = 20) =>
    aftermathOf(recording, event, limit).rows.map(
      (row) => `${'  '.repeat(row.depth)}${row.relation} ${name(row.event)}`,
    );
  return { recording, lines, ...rest };
}

test('follows an action through every epic, depth first', async () => {
  const { recording, lines, action } = await run(
    combineEpics(turn('a', 'b'), turn('a', 'd'), turn('b', 'c')),
    'a',
  );
  expect(lines(action('a'))).toEqual(['emitted b', '  emitted c', 'emitted d']);
  expect(aftermathOf(recording, action('a'), 2)).toMatchObject({ rows: { length: 2 }, more: true });
});

test('lists the inners that an action opened and cancelled, each once', async () => {
  const load = (action$) =>
    action$.pipe(
      ofType('load'),
      switchMap(() => NEVER.pipe(takeUntil(action$.pipe(ofType('abort'))))),
    );
  const { lines, actions, action } = await run(load, 'load', 'load', 'abort');
  expect(lines(actions('load')[0])).toEqual(['opened takeUntil']);
  expect(lines(actions('load')[1])).toEqual(['cancelled takeUntil', 'opened takeUntil']);
  expect(lines(action('abort'))).toEqual(['cancelled takeUntil']);
});

test('tells a contribution from a trigger', async () => {
  const batch = (action$) =>
    action$.pipe(
      ofType('a', 'b'),
      bufferCount(2),
      map(() => ({ type: 'both' })),
    );
  const { lines, action } = await run(batch, 'a', 'b');
  expect([lines(action('a')), lines(action('b'))]).toEqual([['contributed both'], ['emitted both']]);
});

test('lists an error once, where it was raised', async () => {
  const broken = (action$) =>
    action$.pipe(
      ofType('a'),
      map((action: any) => action.payload.name),
      map((name) => ({ type: name })),
      catchError(() => EMPTY),
    );
  const { lines, action } = await run(broken, 'a');
  expect(lines(action('a'))).toEqual(['errored map']);
});

test('gives up on a flood, and says so', async () => {
  const flood = (action$) =>
    action$.pipe(
      ofType('a'),
      mergeMap(() => range(0, 12_000)),
      map(() => ({ type: 'b' })),
    );
  const { recording, action } = await run(flood, 'a');
  expect(aftermathOf(recording, action('a'), 5).truncated).toBe(true);
});
