import { inspectEpics } from 'epicscope';
import { afterEach, beforeAll, describe, expect, test, vi } from 'vitest';
import { operatorLabel } from '../../recording/labels/names';
import { createLocalReader } from '../../recording/local-reader';
import { reportOf } from '../../recording/report/report';
import { loaderFor, SETUPS, type Inspect } from '../testing/setups';

/** `TYPE:tag` dispatches, with a `time` after a second colon; a number waits. */
const CASES = [
  { title: 'at once', script: ['PING:a', 'PING:b'], outputs: ['PONG a', 'PONG b'], inners: [] },
  {
    title: 'debounce',
    script: ['SEARCH:a', 10, 'SEARCH:b', 5, 'OTHER'],
    outputs: ['FOUND b'],
    inners: ['switchMap b completed'],
  },
  {
    title: 'switchMap cancels',
    script: ['SEARCH:a', 30, 'SEARCH:b', 5, 'OTHER'],
    outputs: ['FOUND b'],
    inners: ['switchMap a cancelled by switchMap b', 'switchMap b completed'],
  },
  {
    title: 'a queue',
    script: ['SAVE:a', 'SAVE:b', 5, 'SAVE:c', 'OTHER'],
    outputs: ['SAVED a', 'SAVED b', 'SAVED c'],
    inners: ['concatMap a completed', 'concatMap b completed', 'concatMap c completed'],
  },
  {
    title: 'promises that overtake',
    script: ['LOAD:a:50', 'LOAD:b:10', 'OTHER'],
    outputs: ['LOADED b', 'LOADED a'],
    inners: ['mergeMap a completed', 'mergeMap b completed'],
  },
  { title: 'delay', script: ['SHOW:a', 10, 'SHOW:b', 'OTHER'], outputs: ['HIDE a', 'HIDE b'], inners: [] },
  {
    title: 'exhaustMap ignores, and takeUntil cancels',
    script: ['UPLOAD:a', 10, 'UPLOAD:b', 'ABORT:x', 'UPLOAD:c'],
    outputs: ['UPLOADED c'],
    inners: ['exhaustMap a cancelled by takeUntil x', 'exhaustMap c completed'],
  },
  {
    title: 'a caught error',
    script: ['RISK:a', 'OTHER'],
    outputs: ['FAILED a'],
    inners: ['mergeMap a completed'],
  },
];

async function play(createStore, script: (string | number)[], inspect: Inspect) {
  vi.useFakeTimers({ now: 0 });
  const seen: { type: string; tag?: string; at: number }[] = [];
  const store = createStore((state = {}, { type, tag }) => {
    if (!type.startsWith('@@')) seen.push({ type, tag, at: Date.now() });
    return state;
  }, inspect);
  for (const step of [...script, 1000]) {
    const [type, tag, time] = String(step).split(':');
    if (typeof step === 'number') await vi.advanceTimersByTimeAsync(step);
    else store.dispatch({ type, tag, time: Number(time ?? 0) });
  }
  return seen;
}

async function record(createStore, script: (string | number)[], options = {}) {
  const { transport, settle } = createLocalReader();
  const seen = await play(createStore, script, (target: any) =>
    inspectEpics(target, { transport, ...options }),
  );
  const recording = await settle();
  return { seen, recording, report: reportOf(recording) };
}

const stores = new Map();
const plainRuns = new Map();

// Every plain run comes first, while nothing has touched any copy of RxJS.
beforeAll(async () => {
  for (const { title, fixture, prepare } of SETUPS) stores.set(title, prepare(await loaderFor(fixture)));
  for (const [title, createStore] of stores) {
    for (const each of CASES)
      plainRuns.set(title + each.title, await play(createStore, each.script, (same) => same));
  }
  vi.useRealTimers();
});
afterEach(() => void vi.useRealTimers());

describe.each(SETUPS)('$title', (setup) => {
  test.each(CASES)('$title', async ({ title, script, outputs, inners }) => {
    const { seen, report } = await record(stores.get(setup.title), script);
    expect(seen).toEqual(plainRuns.get(setup.title + title));
    expect(report.fault).toBeNull();
    expect(report.actions.map(({ type }) => type)).toEqual(seen.map(({ type }) => type));

    const tag = (id: number | null) => (id === null ? null : seen[id - 1].tag);
    const emitted = report.actions.filter(({ epic }) => epic !== null);
    expect(emitted.map(({ type, trigger }) => `${type} ${tag(trigger)}`)).toEqual(outputs);
    expect(emitted.filter(({ guessed }) => guessed)).toEqual([]);
    expect(
      report.inners.map(({ operator, trigger, status, cancelledBy: by }) =>
        [operator, tag(trigger), status, ...(by ? ['by', by.operator, tag(by.action)] : [])].join(' '),
      ),
    ).toEqual(inners);
  });

  test('names and labels', async () => {
    // This comes last, since a copy that has been hooked stays so.
    const observables = setup.unhooked ? [(await loaderFor(setup.fixture))(setup.unhooked).Observable] : [];
    const script = ['A', 'B', 'UPLOAD', 'SHOW'];
    const { recording, report } = await record(stores.get(setup.title), script, { observables });
    expect(recording.info.rxjs).toBe(setup.rxjs);
    expect(report.epics.map(({ name, operators }) => `${name}: ${operators.join(' ')}`)).toEqual([
      'pingEpic: ofType map',
      'searchEpic: ofType debounceTime switchMap',
      'saveEpic: ofType concatMap',
      'loadEpic: ofType mergeMap map',
      'hideEpic: ofType delay map',
      'uploadEpic: ofType exhaustMap',
      'riskyEpic: ofType mergeMap',
      'echo(A): ofType map',
      'echo(B): ofType map',
    ]);
    const labels = [...recording.operators.keys()].map((id) => operatorLabel(recording, id));
    expect(labels.map(({ text }) => text)).toEqual(
      expect.arrayContaining([
        'debounceTime(20)',
        "ofType('ABORT')",
        expect.stringMatching(/timer\(time\)$/),
      ]),
    );
    expect(labels.find(({ name }) => name === 'delay')?.position?.url).toMatch(/(piped|chained)-epics\.cjs$/);
  });
});
