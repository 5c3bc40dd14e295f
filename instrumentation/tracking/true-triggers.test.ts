import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inspectEpics } from '../index';
import { createLocalReader } from '../../recording/local-reader';
import { Kind } from '../../recording/protocol';
import { VERSIONS } from '../testing/libraries';
import { drive, scripts, streams } from '../testing/random-stores';

// Each epic runs twice. On a plain store every value is the id of its trigger, worked out here by the rule.
// On the inspected store every value is 0, so that Epicscope has nothing but the operators to go by.

const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

const SOURCES = {
  actions: ({ rx, on, mark }) => on.pipe(rx.map(({ id }) => mark(id))),
  state: ({ rx, state$, mark }) => state$.pipe(rx.map(mark)),
  values: ({ rx, n, mark }) => rx.from(Array(n).fill(mark(0))),
  timer: ({ rx, ms, mark }) => rx.timer(ms).pipe(rx.map(() => mark(0))),
  interval: ({ rx, ms, n, mark }) =>
    rx.interval(ms).pipe(
      rx.take(n),
      rx.map(() => mark(0)),
    ),
  promise: ({ rx, ms, mark }) => rx.defer(() => sleep(ms).then(() => mark(0))),
};

const byName = (names, make) =>
  Object.fromEntries(names.split(' ').map((name) => [name, (scope) => make(scope.rx[name], scope)]));

const OPERATORS = {
  ...byName('take skip skipLast', (operator, { n }) => operator(n)),
  ...byName('debounceTime auditTime throttleTime sampleTime delay', (operator, { ms }) => operator(ms)),
  ...byName('mergeMap switchMap concatMap exhaustMap', (operator, { other }) => operator(other)),
  ...byName('takeUntil skipUntil sample', (operator, { on }) => operator(on)),
  ...byName('debounce audit', (operator, { on }) => operator(() => on)),
  ...byName('mergeWith raceWith', (operator, { other }) => operator(other())),
  ...byName('zipWith combineLatestWith', (operator, { rx, other, newest }) =>
    rx.pipe(operator(other()), newest),
  ),
  ...byName('pairwise toArray', (operator, { rx, newest }) => rx.pipe(operator(), newest)),
  bufferCount: ({ rx, n, newest }) => rx.pipe(rx.bufferCount(3, n), newest),
  bufferTime: ({ rx, ms, newest }) => rx.pipe(rx.bufferTime(ms), newest),
  buffer: ({ rx, on, newest }) => rx.pipe(rx.buffer(on), newest),
  trailing: ({ rx, ms, n }) => rx.throttleTime(ms, undefined, { leading: n > 1, trailing: true }),
  limited: ({ rx, other, n }) => rx.mergeMap(other, n),
  observeOn: ({ rx, ms }) => rx.observeOn(rx.asyncScheduler, ms),
  subscribeOn: ({ rx, ms }) => rx.subscribeOn(rx.asyncScheduler, ms),
  withLatestFrom: ({ rx, other }) => rx.withLatestFrom(other(), (value) => value),
  forkJoin:
    ({ rx, other, newest }) =>
    (source) =>
      rx.forkJoin([source, other()]).pipe(newest),
  share:
    ({ rx, ms }) =>
    (source) => {
      const shared = source.pipe(rx.share());
      return rx.merge(shared.pipe(rx.delay(ms)), shared);
    },
  groupBy: ({ rx, ms }) =>
    rx.pipe(
      rx.groupBy(() => 0),
      rx.mergeMap(rx.debounceTime(ms)),
    ),
  repeat: ({ rx }) => rx.repeat(2),
};

function rootOf({ rx, ro }, stream, knowsTriggers) {
  const build = (spec, action$, state$, opener) => {
    const scope = ({ n, type, other }) => ({
      rx,
      n,
      state$,
      ms: n * 7,
      on: action$.pipe(ro.ofType(type)),
      mark: (id) => (knowsTriggers ? Math.max(id, opener) : 0),
      newest: rx.pipe(
        rx.filter((batch) => batch.length > 0),
        rx.map((batch) => Math.max(...batch)),
      ),
      other: (value = opener) => build(other, action$, state$, value),
    });
    return SOURCES[spec.source](scope(spec)).pipe(
      ...spec.steps.map((step) => OPERATORS[step.operator](scope(step))),
    );
  };
  return () => (action$, state$) =>
    build(stream, action$, state$, 0).pipe(
      rx.map((trigger) => ({ type: 'OUT', trigger })),
      rx.take(40),
    );
}

test.each(VERSIONS)(
  '%s: every reported trigger is the newest action that the output descends from',
  async (_, load) => {
    const [plain, hooked] = [await load(), await load()];
    let outputs = 0;
    const property = fc.asyncProperty(
      streams(Object.keys(SOURCES), Object.keys(OPERATORS)),
      scripts,
      async (stream, script) => {
        const truth: number[] = [];
        await drive(
          plain,
          rootOf(plain, stream, true),
          script,
          (action) => action.type === 'OUT' && truth.push(action.trigger),
        );

        const { transport, reader } = createLocalReader();
        await drive(
          hooked,
          rootOf(hooked, stream, false),
          script,
          () => {},
          (middleware) => inspectEpics(middleware, { transport }),
        );
        reader.stores[0].flush();
        const { actions, events } = reader.stores[0].recording;
        const ids = [...actions.ids].filter((id) => events.kind(id) === Kind.Action);
        const reported = ids
          .filter((id) => actions.get(id)!.type === 'OUT')
          .map((id) => ids.indexOf(events.trigger(id)) + 1);
        expect(reported).toEqual(truth);
        outputs += truth.length;
      },
    );
    await fc.assert(property, {
      seed: Number(process.env.SEED ?? 1),
      numRuns: Number(process.env.RUNS ?? 400),
    });
    expect(outputs).toBeGreaterThan(300);
  },
);
