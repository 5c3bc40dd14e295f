import { boom, out, sleep } from './play';

export const ABC = 'IN:a 10 IN:b 10 IN:c 5 NOISE';

/** The operators between IN and OUT, a script for `play`, and the triggers that it must give. */
type Row = [operators: (action$, state$) => any[], script: string, triggers: string];

/** An epic with a row's operators. Every value is the same primitive, so that identity can tell nothing. */
export const through =
  ({ rx, ro }, operators: Row[0]) =>
  (action$, state$) =>
    action$.pipe(
      ro.ofType('IN'),
      rx.map(() => 0),
      ...operators(action$, state$),
      rx.map(out),
    );

/** The right triggers for each operator, by group and name, written with one copy of RxJS. */
export function triggerTable({ rx, ro }): Record<string, Record<string, Row>> {
  const request = (ms) => rx.timer(ms).pipe(rx.map(out));
  const on = (action$, type) => action$.pipe(ro.ofType(type));
  const unlessEmpty = rx.filter((batch: any) => batch.length > 0);

  const distinct = rx.map((_, index) => index);

  const handDelay = (ms) => (source) =>
    new rx.Observable((subscriber) =>
      source.subscribe((value) => setTimeout(() => subscriber.next(value), ms)),
    );

  const handDebounce = (ms) => (source) =>
    new rx.Observable((subscriber) => {
      let timer;
      return source.subscribe((value) => {
        clearTimeout(timer);
        timer = setTimeout(() => subscriber.next(value), ms);
      });
    });

  return {
    'passing through': {
      tap: [() => [rx.tap(() => {})], ABC, 'a b c'],
      skip: [() => [rx.skip(1)], ABC, 'b c'],
      take: [() => [rx.take(2)], ABC, 'a b'],
      elementAt: [() => [rx.elementAt(1)], ABC, 'b'],
      distinctUntilChanged: [() => [rx.distinctUntilChanged()], ABC, 'a'],
      materialize: [() => [rx.materialize(), rx.dematerialize()], ABC, 'a b c'],
      timestamp: [() => [rx.timestamp(), rx.timeInterval()], ABC, 'a b c'],
      startWith: [() => [rx.startWith(0)], ABC, '- a b c'],
      finalize: [() => [rx.finalize(() => {})], ABC, 'a b c'],
      find: [() => [rx.findIndex((_, index) => index === 1)], ABC, 'b'],
      skipUntil: [(a$) => [rx.skipUntil(on(a$, 'GO'))], 'IN:a GO IN:b', 'b+GO'],
      pairwise: [() => [rx.pairwise()], ABC, 'b+a c+b'],
      timeout: [() => [rx.timeout({ each: 50, with: () => rx.of(0) })], 'IN:a 10 NOISE', 'a a'],
    },
    'holding the latest': {
      debounceTime: [() => [rx.debounceTime(15)], `${ABC} 50 IN:d`, 'c d'],
      debounce: [() => [rx.debounce(() => rx.timer(15))], `${ABC} 50 IN:d`, 'c d'],
      'debounce by a promise': [() => [rx.debounce(() => sleep(15))], ABC, 'c'],
      'debounceTime at the end': [
        (a$) => [rx.takeUntil(on(a$, 'END')), rx.debounceTime(50)],
        'IN:a IN:b END',
        'b',
      ],
      auditTime: [() => [rx.auditTime(15)], ABC, 'b c'],
      throttleTime: [() => [rx.throttleTime(15)], ABC, 'a c'],
      'throttleTime, trailing': [
        () => [rx.throttleTime(25, undefined, { leading: true, trailing: true })],
        ABC,
        'a c',
      ],
      'throttleTime, trailing only': [
        () => [rx.throttleTime(15, undefined, { leading: false, trailing: true })],
        ABC,
        'b c',
      ],
      sampleTime: [() => [rx.sampleTime(15)], ABC, 'b c'],
      sample: [(a$) => [rx.sample(on(a$, 'NOW'))], 'IN:a IN:b NOW IN:c NOW:again', 'b+NOW c+again'],
      last: [() => [rx.take(3), distinct, rx.last()], ABC, 'c'],
    },
    'delaying each': {
      delay: [() => [rx.delay(40)], ABC, 'a b c'],
      delayWhen: [() => [rx.delayWhen((_, index) => rx.timer(60 - index * 25))], ABC, 'c b a'],
      'delayWhen, by an action': [(a$) => [rx.delayWhen(() => on(a$, 'GO'))], 'IN:a IN:b GO', 'GO+a GO+b'],
      skipLast: [() => [rx.skipLast(1)], ABC, 'a b'],
      takeLast: [() => [rx.take(3), distinct, rx.takeLast(2)], ABC, 'b c'],
      'takeLast, of equal values': [() => [rx.take(3), rx.takeLast(1)], ABC, 'c?'],
    },
    schedulers: {
      observeOn: [() => [rx.observeOn(rx.asyncScheduler, 40)], ABC, 'a b c'],
      asap: [() => [rx.observeOn(rx.asapScheduler)], 'IN:a IN:b NOISE', 'a b'],
      queue: [() => [rx.observeOn(rx.queueScheduler)], ABC, 'a b c'],
      subscribeOn: [
        () => [rx.mergeMap(() => rx.of(0).pipe(rx.subscribeOn(rx.asyncScheduler, 40)))],
        ABC,
        'a b c',
      ],
      scheduled: [
        () => [rx.mergeMap(() => rx.scheduled([0, 0], rx.asyncScheduler))],
        'IN:a 10 IN:b',
        'a a b b',
      ],
    },
    queueing: {
      concatMap: [() => [rx.concatMap(() => request(50))], ABC, 'a b c'],
      'concatMap, freed by another action': [
        (a$) => [rx.concatMap(() => request(50).pipe(rx.takeUntil(on(a$, 'SKIP'))))],
        'IN:a IN:b SKIP',
        'b',
      ],
      'mergeMap, two at a time': [
        () => [rx.mergeMap((_, index) => request(index === 0 ? 200 : 30), 2)],
        `${ABC} IN:d`,
        'b c d a',
      ],
      concatAll: [() => [rx.map(() => request(50)), rx.concatAll()], ABC, 'a b c'],
      'a queue of synchronous inners': [
        () => [rx.concatMap((_, index) => (index ? [0] : request(50)))],
        ABC,
        'a b c',
      ],
      exhaustMap: [() => [rx.exhaustMap(() => request(15))], ABC, 'a c'],
      switchMap: [() => [rx.switchMap(() => rx.timer(15))], ABC, 'c'],
      mergeScan: [() => [rx.mergeScan(() => rx.timer(50), 0, 1)], ABC, 'a b c'],
      switchScan: [() => [rx.switchScan(() => rx.timer(15), 0)], ABC, 'c'],
      concat: [
        (a$) => [rx.switchMap(() => rx.concat(on(a$, 'PAY').pipe(rx.take(1), rx.ignoreElements()), [0]))],
        'IN:a PAY',
        'PAY+a',
      ],
    },
    'batching and windowing': {
      bufferTime: [() => [rx.bufferTime(15), unlessEmpty], ABC, 'b+a c'],
      'an empty buffer': [() => [rx.bufferTime(15), rx.take(2)], 'IN:a', 'a -'],
      bufferCount: [() => [rx.bufferCount(2)], `${ABC} IN:d`, 'b+a d+c'],
      'overlapping buffers': [() => [rx.bufferCount(2, 1)], ABC, 'b+a c+b'],
      buffer: [(a$) => [rx.buffer(on(a$, 'FLUSH'))], 'IN:a IN:b FLUSH IN:c FLUSH:again', 'b+a+FLUSH c+again'],
      bufferWhen: [() => [rx.bufferWhen(() => rx.timer(15)), unlessEmpty], ABC, 'b+a c'],
      bufferToggle: [
        (a$) => [rx.bufferToggle(on(a$, 'OPEN'), () => rx.timer(15))],
        'IN:a OPEN IN:b IN:c',
        'c+b',
      ],
      toArray: [() => [rx.take(3), rx.toArray()], ABC, 'c+a+b'],
      reduce: [() => [rx.take(3), rx.reduce((sum) => sum, 0)], ABC, 'c+a+b'],
      windowCount: [() => [rx.windowCount(2), rx.mergeMap(rx.toArray())], `IN:a IN:b`, 'b+a'],
      windowTime: [() => [rx.windowTime(15), rx.mergeMap(rx.toArray()), unlessEmpty], ABC, 'b+a c'],
      window: [(a$) => [rx.window(on(a$, 'NEXT')), rx.mergeAll()], 'IN:a NEXT IN:b', 'a b+NEXT'],
      groupBy: [() => [rx.groupBy(() => 0), rx.mergeMap(rx.debounceTime(15))], ABC, 'c+a'],
    },
    joining: {
      zipWith: [
        (a$) => [rx.zipWith(on(a$, 'OTHER'))],
        'IN:a IN:b OTHER:x OTHER:y OTHER:z IN:c',
        'x+a y+b c+z',
      ],
      combineLatestWith: [
        (a$) => [rx.combineLatestWith(on(a$, 'OTHER'))],
        'IN:a IN:b OTHER:x IN:c',
        'x+b c+x',
      ],
      'a late value joins a newer one': [
        (a$) => [rx.delay(20), rx.combineLatestWith(on(a$, 'OTHER'))],
        'IN:a OTHER:x',
        'x+a',
      ],
      withLatestFrom: [(a$) => [rx.delay(20), rx.withLatestFrom(on(a$, 'TOKEN'))], 'IN:a TOKEN', 'a+TOKEN'],
      forkJoin: [
        (a$) => [rx.mergeMap(() => rx.forkJoin({ one: on(a$, 'ONE').pipe(rx.first()), two: rx.timer(50) }))],
        'IN:a ONE NOISE',
        'ONE+a',
      ],
      mergeWith: [(a$) => [rx.mergeWith(on(a$, 'OTHER'))], 'IN:a OTHER:x', 'a x'],
      race: [
        (a$) => [rx.mergeMap(() => rx.race(rx.timer(30), on(a$, 'CLOSE').pipe(rx.take(1))))],
        'IN:a 50 IN:b CLOSE',
        'a CLOSE+b',
      ],
      zipAll: [() => [rx.take(2), rx.map(() => rx.timer(10)), rx.zipAll()], 'IN:a IN:b NOISE', 'b+a'],
    },
    'sharing and replaying': {
      share: [() => [rx.delay(5), rx.share(), (shared) => rx.merge(shared, shared)], 'IN:a IN:b', 'a a b b'],
      connect: [
        () => [rx.connect((shared) => rx.merge(shared, shared.pipe(rx.delay(5))))],
        'IN:a IN:b',
        'a b a b',
      ],
      shareReplay: [
        (a$) => [
          rx.shareReplay(1),
          (shared) =>
            rx.merge(
              shared.pipe(rx.take(1)),
              on(a$, 'LATE').pipe(
                rx.delay(20),
                rx.mergeMap(() => shared.pipe(rx.take(1))),
              ),
            ),
        ],
        'IN:a LATE IN:b',
        'a b+LATE',
      ],
    },
    'retrying and recursion': {
      retry: [
        () => [
          rx.mergeMap(() =>
            rx.timer(10).pipe(
              rx.map(boom),
              rx.retry({ count: 2, delay: 5 }),
              rx.catchError(() => [0]),
            ),
          ),
        ],
        ABC,
        'a b c',
      ],
      'retry on request': [
        (a$) => [
          rx.mergeMap(() =>
            rx.concat([0], rx.throwError(boom)).pipe(rx.retry({ delay: () => on(a$, 'AGAIN') })),
          ),
        ],
        'IN:a AGAIN',
        'a AGAIN+a',
      ],
      repeat: [() => [rx.take(1), rx.repeat()], ABC, 'a b c'],
      'repeat with a delay': [
        () => [rx.mergeMap(() => rx.of(0).pipe(rx.repeat({ count: 2, delay: 15 })))],
        'IN:a 10 IN:b',
        'a b a b',
      ],
      'a restart forgets the error': [
        () => [
          rx.scan((n) => n + 1, 0),
          rx.map((n) => n === 2 && boom()),
          rx.catchError((_, source) => source),
        ],
        ABC,
        'a c',
      ],
      'an outer catchError': [() => [rx.delay(15), rx.map(boom), rx.catchError(() => [0])], ABC, 'a'],
      expand: [
        () => [rx.expand((n) => (n < 1 ? rx.timer(15).pipe(rx.map(() => 1)) : []))],
        'IN:a 10 IN:b',
        'a b a b',
      ],
      'expand, one at a time': [
        () => [rx.expand((n) => (n < 1 ? rx.timer(15).pipe(rx.map(() => 1)) : []), 1)],
        'IN:a 10 IN:b',
        'a b a b',
      ],
      defaultIfEmpty: [
        (a$) => [rx.mergeMap(() => request(50).pipe(rx.takeUntil(on(a$, 'STOP')), rx.defaultIfEmpty(0)))],
        'IN:a STOP',
        'STOP+a',
      ],
    },
    'the rest': {
      partition: [
        () => [(source) => rx.merge(...rx.partition(source.pipe(rx.delay(15)), (_, index) => index === 1))],
        ABC,
        'a b c',
      ],
      iif: [() => [rx.mergeMap(() => rx.iif(() => true, rx.timer(40), rx.EMPTY))], ABC, 'a b c'],
      using: [
        () => [
          rx.mergeMap(() =>
            rx.using(
              () => undefined,
              () => rx.timer(40),
            ),
          ),
        ],
        ABC,
        'a b c',
      ],
      bindCallback: [
        () => [rx.mergeMap(() => rx.bindCallback((done: () => void) => setTimeout(done, 40))())],
        ABC,
        'a b c',
      ],
      fromEvent: [
        () => [
          rx.mergeMap(() => {
            const target = new EventTarget();
            setTimeout(() => target.dispatchEvent(new Event('x')), 40);
            return rx.fromEvent(target, 'x');
          }),
        ],
        ABC,
        'a b c',
      ],
      onErrorResumeNext: [
        () => [rx.mergeMap(() => rx.onErrorResumeNext(rx.timer(20).pipe(rx.map(boom)), rx.timer(20)))],
        ABC,
        'a b c',
      ],
      retryWhen: [
        () => [
          rx.mergeMap(() =>
            rx
              .concat([0], rx.throwError(boom))
              .pipe(rx.retryWhen((errors) => errors.pipe(rx.take(1), rx.delay(40)))),
          ),
        ],
        'IN:a 10 IN:b',
        'a b a b',
      ],
      repeatWhen: [
        (a$) => [rx.mergeMap(() => rx.timer(5).pipe(rx.repeatWhen(() => on(a$, 'AGAIN'))))],
        'IN:a 10 AGAIN',
        'a AGAIN+a',
      ],
      publish: [() => [rx.delay(40), rx.publish(), rx.refCount()], ABC, 'a b c'],
      publishReplay: [() => [rx.delay(40), rx.publishReplay(1), rx.refCount()], ABC, 'a b c'],
      publishLast: [() => [rx.take(2), rx.publishLast(), rx.refCount()], ABC, 'b'],
      connectable: [
        () => [
          (source) =>
            rx.defer(() => {
              const hot = rx.connectable(source.pipe(rx.delay(40)));
              hot.connect();
              return hot;
            }),
        ],
        ABC,
        'a b c',
      ],
      windowWhen: [() => [rx.windowWhen(() => rx.timer(15)), rx.mergeMap(rx.take(1))], ABC, 'a c'],
      windowToggle: [
        (a$) => [rx.windowToggle(on(a$, 'OPEN'), () => rx.timer(15)), rx.mergeAll()],
        'IN:a OPEN IN:b',
        'b+OPEN',
      ],
      combineLatestAll: [
        () => [rx.take(2), rx.map(() => rx.timer(10)), rx.combineLatestAll()],
        'IN:a IN:b NOISE',
        'b+a',
      ],
      combineLatest: [
        (a$) => [(source) => rx.combineLatest({ source, other: on(a$, 'OTHER') })],
        'IN:a OTHER:x IN:b',
        'x+a b+x',
      ],
      zip: [
        (a$) => [(source) => rx.zip(source, on(a$, 'OTHER'), () => 0)],
        'IN:a IN:b OTHER:x OTHER:y',
        'x+a y+b',
      ],
      exhaustAll: [() => [rx.map(() => rx.timer(15)), rx.exhaustAll()], ABC, 'a c'],
      'merge, one at a time': [
        () => [rx.mergeMap(() => rx.merge(rx.timer(20), rx.timer(20), 1))],
        'IN:a 10 IN:b',
        'a b a b',
      ],
      single: [() => [rx.take(1), rx.single()], ABC, 'a'],
      max: [() => [rx.take(3), rx.max()], ABC, 'c+a+b'],
      every: [() => [rx.take(2), rx.every(() => true)], ABC, 'b+a'],
      'endWith, after takeUntil': [
        (a$) => [rx.ignoreElements(), rx.takeUntil(on(a$, 'STOP')), rx.endWith(0)],
        'IN:a STOP',
        'STOP',
      ],
      'bufferTime with a limit': [() => [rx.bufferTime(500, null, 2), unlessEmpty], ABC, 'b+a c'],
      'debounceTime of lists': [() => [rx.map(() => [0]), rx.debounceTime(15)], ABC, 'c'],
      'skipLast, after a first value': [() => [rx.startWith(0), rx.skipLast(1)], ABC, '- a b'],
    },
    'kinds of inner': {
      promise: [() => [rx.mergeMap((_, index) => sleep(50 - index * 20))], ABC, 'c b a'],
      'async generator': [
        () => [
          rx.mergeMap(async function* () {
            yield 0;
            await sleep(15);
            yield 0;
          }),
        ],
        'IN:a 10 IN:b',
        'a b a b',
      ],
      generator: [
        () => [
          rx.mergeMap(function* () {
            yield 0;
          }),
        ],
        ABC,
        'a b c',
      ],
      'hand-made': [
        () => [rx.mergeMap(() => new rx.Observable((s) => void setTimeout(() => s.next(0), 40)))],
        ABC,
        'a b c',
      ],
      'a subject fed from outside': [
        () => [
          rx.mergeMap(() => {
            const s = new rx.Subject();
            setTimeout(() => s.next(0), 40);
            return s;
          }),
        ],
        ABC,
        'a b c',
      ],
      'a subject fed by an epic': [
        (a$) => {
          const s = new rx.Subject();
          return [rx.delay(5), rx.tap(s), rx.ignoreElements(), rx.mergeWith(s, on(a$, 'NONE'))];
        },
        ABC,
        'a b c',
      ],
      defer: [() => [rx.mergeMap(() => rx.defer(() => sleep(40)))], ABC, 'a b c'],
    },
    'custom operators': {
      'built from others': [
        () => [
          rx.pipe(
            rx.debounceTime(15),
            rx.concatMap(() => request(5)),
          ),
        ],
        ABC,
        'c',
      ],
      'built inside defer': [() => [(source) => rx.defer(() => source.pipe(rx.delay(40)))], ABC, 'a b c'],
      'hand-made, passing on': [
        () => [(source) => new rx.Observable((s) => source.subscribe((v) => s.next([v])))],
        ABC,
        'a b c',
      ],
      'hand-made, holding distinct values': [() => [rx.map(() => ({})), handDelay(40)], ABC, 'a b c'],
      'hand-made, holding equal values': [() => [handDelay(40)], ABC, 'a? b? c'],
      'hand-made, released by a notifier': [
        (a$) => [
          (source) =>
            new rx.Observable(
              (s) => (on(a$, 'GO').subscribe(() => s.next('late')), source.subscribe(() => {})),
            ),
        ],
        'IN:a GO',
        'a+GO?',
      ],
      'hand-made debounce': [() => [handDebounce(15)], ABC, 'c?'],
    },
  };
}
