// RxJS 5 and 6 under the names of RxJS 7, with the redux-observable and Redux that `load` finds.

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

export function rxjs6(load, name = 'rxjs') {
  const rx = { ...withLaterNames(load(`${name}/operators`)), ...load(name) };
  return { rx, ro: load('redux-observable'), redux: load('redux') };
}

export function rxjs5(load) {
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
