// Random epics of every operator, and all that an app could notice of them.
import fc from 'fast-check';
import { drive, scripts, streams } from './random-stores';

const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

const SOURCES = {
  actions: ({ on }) => on,
  state: ({ state$, on }) => (state$.subscribe ? state$ : on),
  values: ({ rx, n }) => rx.range(0, n),
  timer: ({ rx, ms }) => rx.timer(ms),
  interval: ({ rx, ms, n }) => rx.interval(ms).pipe(rx.take(n)),
  promise: ({ rx, ms }) => rx.defer(() => sleep(ms)),
  generator: ({ rx, ms }) =>
    rx.defer(async function* () {
      yield 1;
      await sleep(ms);
      yield 2;
    }),
  failure: ({ rx, ms }) => rx.timer(ms).pipe(rx.mergeMap(() => rx.throwError(() => new Error('late')))),
  thrown: ({ rx }) =>
    new rx.Observable(() => {
      throw new Error('early');
    }),
  empty: ({ rx }) => rx.EMPTY,
  never: ({ rx }) => rx.NEVER,
  replay: ({ rx }) => new rx.BehaviorSubject(1),
  handMade: ({ rx, ms, note }) =>
    new rx.Observable((subscriber) => {
      const timer = setTimeout(() => subscriber.next(subscriber.closed), ms);
      subscriber.add(() => note('added teardown'));
      return () => (clearTimeout(timer), note('returned teardown'));
    }),
};

const byName = (names, make) =>
  Object.fromEntries(names.split(' ').map((name) => [name, (scope) => make(scope.rx[name], scope)]));

const OPERATORS = {
  ...byName(
    'pairwise toArray count distinctUntilChanged ignoreElements isEmpty first last share materialize throwIfEmpty timeInterval',
    (operator) => operator(),
  ),
  ...byName(
    'take skip takeLast skipLast bufferCount elementAt startWith endWith defaultIfEmpty retry repeat shareReplay',
    (operator, { n }) => operator(n),
  ),
  ...byName('debounceTime auditTime throttleTime sampleTime delay bufferTime timeout', (operator, { ms }) =>
    operator(ms),
  ),
  ...byName(
    'mergeMap switchMap concatMap exhaustMap debounce audit throttle delayWhen catchError',
    (operator, { other }) => operator(other),
  ),
  ...byName(
    'takeUntil skipUntil sample buffer withLatestFrom zipWith combineLatestWith mergeWith concatWith raceWith onErrorResumeNextWith sequenceEqual',
    (operator, { other }) => operator(other()),
  ),
  ...byName('observeOn subscribeOn', (operator, { rx, n }) =>
    operator([rx.asyncScheduler, rx.queueScheduler, rx.asyncScheduler][n - 1]),
  ),
  look: ({ rx, note, builtIns }) => rx.tap(() => note(builtIns())),
  readState: ({ rx, state$ }) => rx.map(() => (state$.getState ? state$.getState() : state$.value)),
  filter: ({ rx, n }) => rx.filter((_, index) => index % n === 0),
  throws: ({ rx, n }) =>
    rx.map((value, index) => {
      if (index === n) throw new Error('mapped');
      return value;
    }),
  limited: ({ rx, other, n }) => rx.mergeMap(other, n),
  mergeScan: ({ rx, other, n }) => rx.mergeScan(other, 0, n),
  expand: ({ rx, ms, n }) =>
    rx.pipe(
      rx.map(() => 0),
      rx.expand((depth) => (depth < n ? rx.timer(ms).pipe(rx.map(() => depth + 1)) : []), 2),
    ),
  groupBy: ({ rx, other, on }) =>
    rx.pipe(
      rx.groupBy(
        (value) => typeof value,
        undefined,
        () => on,
      ),
      rx.mergeMap(rx.switchMap(other)),
    ),
  windowCount: ({ rx, n }) => rx.pipe(rx.windowCount(n), rx.mergeMap(rx.count())),
  windowTime: ({ rx, ms }) => rx.pipe(rx.windowTime(ms * 4), rx.switchMap(rx.take(1))),
  bufferToggle: ({ rx, on, other }) => rx.bufferToggle(on, other),
  forkJoin:
    ({ rx, other }) =>
    (source) =>
      rx.forkJoin([source, other()]),
  connect: ({ rx, ms }) => rx.connect((shared) => rx.merge(shared, shared.pipe(rx.delay(ms)))),
  restart: ({ rx, n }) => {
    let left = n;
    return rx.catchError((_, source) => (left-- > 0 ? source : []));
  },
  retryLater: ({ rx, on, n }) =>
    rx.retryWhen((errors) =>
      errors.pipe(
        rx.take(n),
        rx.delayWhen(() => on),
      ),
    ),
  handMade:
    ({ rx }) =>
    (source) =>
      new rx.Observable((s) =>
        source.subscribe({ next: (v) => s.next(v), error: (e) => s.error(e), complete: () => s.complete() }),
      ),
};

/** Everything that an app could notice, in order and with its virtual time. */
export async function observe(libraries, epics, script, inspect?) {
  const { rx, ro } = libraries;
  const notes: string[] = [];
  const note = (what) =>
    notes.push(`${Date.now()} ${typeof what === 'string' ? what : JSON.stringify(what)}`);
  const build = (stream, action$, state$, place) => {
    const scope = ({ n, type, other }, index) => ({
      rx,
      n,
      note,
      builtIns,
      state$,
      ms: n * 7,
      on: action$.pipe(ro.ofType(type)),
      other: () => build(other, action$, state$, `${place}.${index}`),
    });
    const operators = stream.steps.flatMap((step, index) => [
      OPERATORS[step.operator](scope(step, index)),
      ...(step.n === 1 ? [] : [rx.finalize(() => note(`teardown ${place}.${index}`))]),
    ]);
    return SOURCES[stream.source](scope(stream, '')).pipe(...operators);
  };
  const makeRoot = () => (action$, state$) =>
    ro
      .combineEpics(
        ...epics.map(
          (stream, index) => () =>
            build(stream, action$, state$, index).pipe(
              // The first epic feeds the others.
              rx.map((value) => ({
                type: index === 0 ? 'B' : 'OUT',
                value: value instanceof rx.Notification ? value.kind : value,
              })),
              rx.take(index === 0 ? 5 : 60),
            ),
        ),
      )()
      .pipe(rx.takeUntil(action$.pipe(ro.ofType('END'))));
  const builtIns = lookingAtBuiltIns();
  await drive(libraries, makeRoot, script, (what) => note([what, builtIns()]), inspect);
  return notes;
}

/** Gives a function that says what code would see of the built-ins, and which of them have changed since. */
function lookingAtBuiltIns() {
  const holders = [Object.prototype, Array.prototype, Function.prototype, Promise.prototype, Error];
  const contents = () =>
    holders.flatMap((holder) =>
      Reflect.ownKeys(holder).map((key) => {
        const { value, get } = Object.getOwnPropertyDescriptor(holder, key) as any;
        return { key: String(key), content: get ?? value };
      }),
    );
  const before = contents();
  return () => ({
    inherited: ['operator', 'source'].filter((key) => key in {}),
    changed: contents().flatMap(({ key, content }, index) => (content === before[index]?.content ? [] : key)),
  });
}

/** Up to three epics, and a script for them. */
export const scenes = fc.tuple(
  fc.array(streams(Object.keys(SOURCES), Object.keys(OPERATORS)), { minLength: 1, maxLength: 3 }),
  scripts,
);
