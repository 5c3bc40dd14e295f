import { combineEpics, ofType } from 'redux-observable';
import {
  catchError,
  concatMap,
  debounceTime,
  distinctUntilChanged,
  exhaustMap,
  filter,
  ignoreElements,
  map,
  mergeMap,
  NEVER,
  skip,
  take,
  takeUntil,
  tap,
  withLatestFrom,
} from 'rxjs';
import { afterEach, expect, test, vi } from 'vitest';
import { reading } from '../../instrumentation/testing/reading';
import { recordStore } from '../../instrumentation/testing/record';
import { epicName } from '../labels/names';
import { endingOf, latestOfEachType } from './epic-history';
import { receptionsOf } from './reception';
import { groupReceptions } from './reception-groups';

afterEach(() => void vi.useRealTimers());

const out = () => map(() => ({ type: 'out' }));
const countA = (state = 0, action) => (action.type === 'a' ? state + 1 : state);

function verdicts(recording, action) {
  const { operator } = reading(recording);
  const entries = receptionsOf(recording, action).all.map((reception: any) => [
    epicName(recording, reception.epic),
    [
      reception.verdict,
      reception.absence,
      reception.throughState && 'through state',
      reception.consequences?.map(({ relation }) => relation).join(),
      reception.stop && `${reception.stop.fate} at ${operator(reception.stop.operator)}`,
    ]
      .filter(Boolean)
      .join(' '),
  ]);
  return Object.fromEntries(entries);
}

async function run(epic, types, options?) {
  const { store, recording: settle, run: add } = recordStore(epic, options);
  for (const type of types) store.dispatch({ type });
  const recording = await settle();
  return { store, settle, add, recording, ...reading(recording) };
}

test('says who took an action and where the others dropped it, the most telling first', async () => {
  const other = (action$) => action$.pipe(ofType('b'), out());
  const deaf = () => NEVER.pipe(out());
  const once = (action$) => action$.pipe(ofType('first'), take(1), out());
  const picky = (action$) =>
    action$.pipe(
      ofType('a'),
      filter(() => false),
      out(),
    );
  const taker = (action$) => action$.pipe(ofType('a'), out());
  const logger = (action$) =>
    action$.pipe(
      tap(() => {}),
      ignoreElements(),
    );
  const { recording, action } = await run(combineEpics(other, deaf, once, picky, taker, logger), [
    'first',
    'a',
  ]);
  expect(Object.entries(verdicts(recording, action('a')))).toEqual([
    ['taker', 'taken emitted'],
    ['logger', 'taken consumed at ignoreElements'],
    ['picky', 'dropped filtered at filter'],
    ['once', 'missed ended'],
    ['other', 'dropped filtered at ofType'],
    ['deaf', 'missed never'],
  ]);
});

test('knows values that wait, were replaced or were ignored', async () => {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  const debounced = (action$) => action$.pipe(ofType('a'), debounceTime(100), out());
  const queued = (action$) =>
    action$.pipe(
      ofType('a'),
      concatMap(() => NEVER),
    );
  const busy = (action$) =>
    action$.pipe(
      ofType('a'),
      exhaustMap(() => NEVER),
    );
  const { recording, actions } = await run(combineEpics(debounced, queued, busy), ['a', 'a', 'a']);
  expect(verdicts(recording, actions('a')[1])).toEqual({
    debounced: 'dropped superseded at debounceTime',
    queued: 'taken queued at concatMap',
    busy: 'dropped ignored at exhaustMap',
  });
  expect(verdicts(recording, actions('a')[2]).debounced).toBe('taken held at debounceTime');
});

test('an action that cancels an inner is taken, though the outer chain rejects it', async () => {
  const upload = (action$) =>
    action$.pipe(
      ofType('start'),
      mergeMap(() => NEVER.pipe(takeUntil(action$.pipe(ofType('abort'))))),
    );
  const { recording, actions } = await run(upload, ['abort', 'start', 'abort', 'abort']);
  expect(actions('abort').map((id) => verdicts(recording, id).upload)).toEqual([
    'dropped filtered at ofType',
    'taken cancelled',
    'dropped filtered at ofType',
  ]);
});

test('reacting to the state counts as taking, and merely selecting from it does not', async () => {
  const watcher = (_action$, state$) => state$.pipe(distinctUntilChanged(), skip(1), out());
  const reader = (action$, state$) =>
    action$.pipe(ofType('b'), withLatestFrom(state$.pipe(map(String))), out());
  const { recording, action } = await run(combineEpics(watcher, reader), ['a'], { reducer: countA });
  expect(verdicts(recording, action('a'))).toEqual({
    watcher: 'taken through state emitted',
    reader: 'dropped filtered at ofType',
  });
});

test('an epic that was started later was not listening yet', async () => {
  const late = (action$) => action$.pipe(ofType('a'), out());
  const { recording, action, add, settle } = await run(null, ['a']);
  add(late);
  await settle();
  expect(verdicts(recording, action('a'))).toEqual({ late: 'missed not-yet' });
});

test('infers a rejection when the subscription to action$ is no longer held', async () => {
  const steady = (action$) => action$.pipe(ofType('b'), out());
  const ending = (action$) => action$.pipe(ofType('b'), take(1), out());
  const ended = (action$) => action$.pipe(ofType('first'), take(1), out());
  const { store, recording, settle, actions, action } = await run(combineEpics(steady, ending, ended), [
    'first',
  ]);
  verdicts(recording, action('first'));
  recording.clear();
  for (const type of ['a', 'b', 'a']) store.dispatch({ type });
  await settle();
  const rejected = 'dropped filtered at ofType';
  expect(actions('a').map((id) => verdicts(recording, id))).toEqual([
    { steady: rejected, ending: rejected, ended: 'missed ended' },
    { steady: rejected, ending: 'missed ended', ended: 'missed ended' },
  ]);
});

test('no epic sees an action whose dispatch threw', async () => {
  const reducer = (state = 0, { type }) => {
    if (type === 'bad') throw new Error('no');
    return state;
  };
  const { store, recording, settle, action } = await run((action$) => action$.pipe(ofType('a'), out()), [], {
    reducer,
  });
  expect(() => store.dispatch({ type: 'bad' })).toThrow('no');
  await settle();
  expect(receptionsOf(recording, action('bad')).all).toEqual([]);
});

test('admits that it cannot know when the events after an action were lost', async () => {
  const { recording, action } = await run((action$) => action$.pipe(ofType('b'), out()), ['a']);
  expect(receptionsOf(recording, action('a')).incomplete).toBe(false);
  recording.events.skipTo(recording.events.next + 10);
  expect(receptionsOf(recording, action('a')).incomplete).toBe(true);
});

test("an epic's history has its ending, and the latest action of each type", async () => {
  const brief = (action$) => action$.pipe(ofType('a'), takeUntil(action$.pipe(ofType('stop'))), out());
  const { recording, action, epic, operator } = await run(brief, ['noise', 'a', 'noise', 'stop', 'noise']);
  const end = endingOf(recording, epic('brief'));
  expect([operator(recording.events.by(end)), recording.events.trigger(end)]).toEqual([
    'takeUntil',
    action('stop'),
  ]);
  expect(latestOfEachType(recording, epic('brief'))).toEqual(['stop', 'a', 'noise', 'out'].map(action));
});

function grouped(recording, action) {
  const { notable, groups } = groupReceptions(recording, action, receptionsOf(recording, action).all);
  const names = (receptions) => receptions.map(({ epic }) => epicName(recording, epic)).join(' ');
  return {
    notable: names(notable),
    groups: groups.map((group) => ({ ...group, members: names(group.members) })),
  };
}

test('epics that want other types fold into one group, and near misses do not', async () => {
  const users = (action$) => action$.pipe(ofType('users/asked'), out());
  const roles = (action$) => action$.pipe(ofType('roles/asked'), out());
  const misspelt = (action$) => action$.pipe(ofType('SEARCH_TYPED'), out());
  const later = (action$) => action$.pipe(ofType('search/typed'), skip(5), out());
  const choosy = (action$) =>
    action$.pipe(
      filter(({ type, query }) => type === 'search/typed' && query !== ''),
      out(),
    );
  const { store, recording: settle } = recordStore(combineEpics(users, roles, misspelt, later, choosy));
  for (const query of ['rx', '']) store.dispatch({ type: 'search/typed', query });
  const recording = await settle();
  expect(grouped(recording, reading(recording).action('search/typed'))).toEqual({
    notable: 'later misspelt choosy',
    groups: [{ reason: 'other-types', members: 'users roles' }],
  });
});

test('epics that one error ended are one group, which names where it was raised', async () => {
  const users = (action$) => action$.pipe(ofType('users/asked'), out());
  const roles = (action$) => action$.pipe(ofType('roles/asked'), out());
  const once = (action$) => action$.pipe(take(1), ignoreElements());
  const broken = (action$) =>
    action$.pipe(
      ofType('break'),
      tap((action: any) => action.payload.name),
      out(),
    );
  const root = combineEpics(users, roles, once, broken);
  const { store, recording: settle } = recordStore((...args) => root(...args).pipe(catchError(() => NEVER)));
  for (const type of ['users/asked', 'break', 'users/asked']) store.dispatch({ type });
  const recording = await settle();
  const { action, name } = reading(recording);
  const { notable, groups } = grouped(recording, action('users/asked'));
  expect(notable).toBe('users');
  expect(groups.map(({ members, error }: any) => [members, error && name(error)])).toEqual([
    ['users roles broken', 'tap'],
    ['once', 0],
  ]);
});
