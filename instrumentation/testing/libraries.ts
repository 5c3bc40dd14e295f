// Copies of RxJS and redux-observable of their own, which have never been hooked. Older ones get the later names.
import { createRequire } from 'node:module';
import { installFixture } from '../../e2e/fixtures/install';

const require = createRequire(import.meta.url);

function forgetLibraries() {
  for (const file of Object.keys(require.cache))
    if (/node_modules[\\/](rxjs[-\d]*|redux-observable[-a-z]*)[\\/]/.test(file)) delete require.cache[file];
}

export async function freshLoader(fixture: string) {
  const load = createRequire(`${await installFixture(fixture)}/`);
  forgetLibraries();
  return load;
}

export function loadLibraries() {
  forgetLibraries();
  return { rx: require('rxjs'), ro: require('redux-observable'), redux: require('redux') };
}

function withLaterNames(operators) {
  const renamed = ['zip', 'combineLatest', 'merge', 'concat', 'race', 'onErrorResumeNext'].map((name) => [
    `${name}With`,
    operators[name],
  ]);
  return {
    ...operators,
    ...Object.fromEntries(renamed),
    connect: operators.publish,
    combineLatestAll: operators.combineAll,
    exhaustAll: operators.exhaust,
  };
}

/** With redux-observable 1.2. */
export async function loadRxjs6() {
  const load = await freshLoader('rxjs-6');
  const rx = { ...withLaterNames(load('rxjs/operators')), ...load('rxjs') };
  return { rx, ro: load('redux-observable'), redux: load('redux') };
}

/** With redux-observable 0.19. */
export async function loadRxjs5() {
  const load = await freshLoader('rxjs-5');
  const { Observable, Scheduler, ...classes } = load('rxjs');
  // RxJS 5 keeps the real Date.now, which fake timers then cannot replace.
  Scheduler.async.now = () => Date.now();
  const rx = {
    ...withLaterNames(load('rxjs/operators')),
    ...classes,
    ...Observable,
    Observable,
    EMPTY: Observable.empty(),
    NEVER: Observable.never(),
    subscribeOn: load('rxjs/operators/subscribeOn').subscribeOn,
    iif: Observable.if,
    throwError: Observable.throw,
    asapScheduler: Scheduler.asap,
    asyncScheduler: Scheduler.async,
    queueScheduler: Scheduler.queue,
  };
  return { rx, ro: load('redux-observable'), redux: load('redux') };
}
