import { ofType } from 'redux-observable';
import { filter, map, mergeMap, of } from 'rxjs';
import { afterEach, expect, test, vi } from 'vitest';
import { Kind } from '../../recording/protocol';
import { out, play } from '../testing/play';
import { reading } from '../testing/reading';

afterEach(() => vi.restoreAllMocks());

const flood =
  (types) =>
  ({ store }) =>
    types.forEach((type) => store.dispatch({ type }));

const branchingEpic = (action$) =>
  action$.pipe(
    ofType('MAP', 'FILTER'),
    mergeMap(({ type }) => (type === 'MAP' ? of(1).pipe(map(out)) : of(out()).pipe(filter(Boolean)))),
  );

async function valuesByLane(script) {
  const { recording } = await play({ epic: branchingEpic, script });
  const count = (name) =>
    [...recording.eventsOf(reading(recording).lane(name))].filter(
      (id) => recording.events.kind(id) === Kind.Next,
    ).length;
  return { map: count('map'), filter: count('filter') };
}

test('in a flood, few pipes take a stack', async () => {
  const capture = vi.spyOn(Error, 'captureStackTrace');
  await play({ epic: branchingEpic, script: [flood(Array(3000).fill('MAP'))] });
  expect(capture.mock.calls.length).toBeLessThan(600);
});

test('a callback that has piped in two places always gets the right one, even in a flood', async () => {
  const types = ['FILTER', ...Array.from({ length: 2000 }, (_, index) => (index % 100 ? 'MAP' : 'FILTER'))];
  expect(await valuesByLane([flood(types)])).toEqual({ map: 1980, filter: 21 });
});

test('at the pace of a person, a rare second place is found', async () => {
  expect(await valuesByLane(`2000 ${'MAP 20 '.repeat(400)}FILTER`)).toEqual({ map: 400, filter: 1 });
});
