import { describe, expect, test } from 'vitest';
import { loadRxjs5, loadRxjs6 } from '../testing/libraries';
import { boom, play } from '../testing/play';
import { through, triggerTable } from '../testing/trigger-table';

/** The rows that use a signature of RxJS 7, as they were written before it. */
function inOlderWords({ rx, ro }) {
  const on = (action$, type) => action$.pipe(ro.ofType(type));
  const inner = (make) => (action$) => [rx.mergeMap(() => make(action$))];
  const failing = rx.concat([0], rx.throwError(new Error('boom')));
  const later = (count, ms) => (signals) => signals.pipe(rx.take(count), rx.delay(ms));
  return {
    timeout: () => [rx.timeoutWith(50, rx.of(0))],
    retry: inner(() =>
      rx.timer(10).pipe(
        rx.map(boom),
        rx.retry(2),
        rx.catchError(() => [0]),
      ),
    ),
    'retry on request': inner((action$) =>
      failing.pipe(rx.retryWhen(rx.delayWhen(() => on(action$, 'AGAIN')))),
    ),
    'repeat with a delay': inner(() => rx.of(0).pipe(rx.repeatWhen(later(1, 15)))),
    forkJoin: inner((action$) => rx.forkJoin([on(action$, 'ONE').pipe(rx.first()), rx.timer(50)])),
    combineLatest: (action$) => [(source) => rx.combineLatest([source, on(action$, 'OTHER')])],
  };
}

const [rxjs6, rxjs5] = [await loadRxjs6(), await loadRxjs5()];

const VERSIONS = [
  {
    title: 'RxJS 6',
    libraries: rxjs6,
    mode: 'middleware',
    lacks: ['switchScan', 'connectable', 'async generator'],
    rewritten: {},
    // Its `timeInterval` is a `scan`.
    differs: { timestamp: 'a b+a c+a+b' },
  },
  {
    title: 'RxJS 5',
    libraries: rxjs5,
    mode: 'root-epic',
    lacks: ['switchScan', 'connectable', 'async generator', 'scheduled', 'endWith, after takeUntil'],
    rewritten: {
      partition: () => [
        rxjs5.rx.delay(15),
        (source) => rxjs5.rx.merge(...source.partition((_, index) => index === 1)),
      ],
    },
    // Its `throttleTime` drops a value that opens a period, and its `delayWhen` passes no index.
    differs: { 'throttleTime, trailing only': 'b', delayWhen: 'a b c' },
  },
] as const;

describe.each(VERSIONS)('$title', ({ libraries, mode, lacks, rewritten, differs }) => {
  const table = Object.assign({}, ...Object.values(triggerTable(libraries)));
  const older = { ...inOlderWords(libraries), ...rewritten };
  const playRow = (name) => {
    const [operators, script] = table[name];
    return play({ libraries, epic: through(libraries, older[name] ?? operators), script }, mode);
  };

  test.each(Object.keys(table).filter((name) => !lacks.includes(name)))('%s', async (name) => {
    expect((await playRow(name)).triggers).toBe(differs[name] ?? table[name][2]);
  });

  test.each(lacks)('%s is not in this version', async (name) => {
    await expect(playRow(name)).rejects.toThrow(/is not a function|where a stream was expected/);
  });
});
