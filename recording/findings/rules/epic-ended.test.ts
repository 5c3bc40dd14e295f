import { combineEpics, ofType } from 'redux-observable';
import {
  BehaviorSubject,
  EMPTY,
  Subject,
  catchError,
  debounceTime,
  endWith,
  filter,
  first,
  forkJoin,
  map,
  merge,
  mergeMap,
  of,
  race,
  repeat,
  retry,
  startWith,
  switchMap,
  take,
  takeUntil,
  takeWhile,
  timer,
  zip,
} from 'rxjs';
import { fail, hits, nearMisses, out, request } from '../testing/play';

const pingEpic = (action$) =>
  action$.pipe(
    ofType('PING'),
    map(() => ({ type: 'PONG' })),
  );
const until = (action$, type) => takeUntil(action$.pipe(ofType(type)));
const outerCatchEpic = (action$) =>
  action$.pipe(
    ofType('IN'),
    mergeMap(() => timer(10).pipe(map(fail))),
    catchError(() => of(out())),
  );
const closingEpic = (action$) =>
  action$.pipe(
    ofType('IN'),
    mergeMap(() => request(10)),
    takeUntil(action$.pipe(ofType('STOP'))),
  );
const stillbornEpic = (action$, state$) => action$.pipe(ofType('IN'), map(out), takeUntil(state$));
const lateTakeEpic = (action$) =>
  action$.pipe(
    ofType('IN'),
    mergeMap(() => request(10)),
    take(1),
  );
const replaceable =
  (epic$) =>
  (action$, ...rest) =>
    epic$.pipe(mergeMap((epic: any) => epic(action$, ...rest).pipe(until(action$, 'SWAP'))));
const versions = new Subject();

hits('epic-ended', {
  'an outer catchError, before any action is missed': {
    epic: combineEpics(pingEpic, outerCatchEpic),
    script: ['IN'],
    message:
      'outerCatchEpic takes no more actions, because catchError in its outer chain caught “Error: boom” on IN and replaced the whole stream.',
  },
  'an outer catchError with a slow fallback': {
    epic: (action$) =>
      action$.pipe(
        ofType('IN'),
        map(fail),
        catchError(() => request(50)),
      ),
    script: ['IN'],
    message: /catchError in its outer chain/,
  },
  'an outer catchError behind a wait for readiness': {
    epic: (action$) =>
      timer(5).pipe(
        switchMap(() => action$.pipe(ofType('IN'), map(fail))),
        catchError(() => of(out())),
      ),
    script: [10, 'IN'],
    message: /catchError in its outer chain/,
  },
  'a notifier that fires at start-up': {
    needsLabels: true,
    epic: stillbornEpic,
    script: [],
    message:
      'stillbornEpic completed at start-up, before it could take an action, because takeUntil ended at once.',
    fix: /skip\(1\)/,
  },
  'a function with a body, and another name for action$': {
    epic: function typedEpic(actions: any, state$: any) {
      const ended$ = state$.pipe(filter(() => true));
      return actions.pipe(ofType('IN'), map(out), takeUntil(ended$));
    },
    script: ['IN'],
    needsLabels: true,
    message: /^typedEpic completed at start-up/,
  },
  'take after startWith': {
    needsLabels: true,
    epic: (action$) => action$.pipe(ofType('IN'), map(out), startWith(out()), take(1)),
    script: [],
    message: /at start-up/,
  },
  'a partner that is empty': {
    epic: (action$) => zip(action$.pipe(ofType('IN')), EMPTY).pipe(map(out)),
    script: [],
    message: /at start-up/,
  },
  'an outer takeUntil': {
    epic: closingEpic,
    script: ['IN', 'STOP', 'IN', 'IN'],
    count: 2,
    message:
      'closingEpic no longer answers IN, because takeUntil in its outer chain completed the epic on STOP.',
  },
  'take(1) that was meant for the inner': {
    epic: lateTakeEpic,
    script: ['IN', 20, 'IN'],
    message: /no longer answers IN, because take/,
  },
  takeWhile: {
    epic: (action$) =>
      action$.pipe(
        ofType('IN'),
        takeWhile((a: any) => a.tag !== 'last'),
        map(out),
      ),
    script: ['IN', 'IN', 'IN:last', 'IN'],
    message: /because takeWhile/,
  },
  'a check for readiness that looks only once': {
    epic: (action$, state$) =>
      state$.pipe(
        take(1),
        filter((state: any) => state.ready),
        switchMap(() => action$.pipe(ofType('IN'), map(out))),
      ),
    script: ['IN'],
    needsLabels: true,
    message: /at start-up, before it could take an action, because take/,
  },
  'an outer catchError that gives nothing': {
    epic: (action$) =>
      action$.pipe(
        ofType('IN'),
        switchMap(() => Promise.reject(new Error('boom'))),
        catchError(() => EMPTY),
      ),
    script: ['IN'],
    message: /caught “Error: boom” on IN/,
  },
  'an outer catchError after merged branches': {
    epic: (action$) =>
      merge(pingEpic(action$), action$.pipe(ofType('IN'), map(fail))).pipe(catchError(() => of(out()))),
    script: ['IN'],
    message: /catchError in its outer chain/,
  },
  'an outer takeUntil on a debounced value': {
    epic: (action$) => action$.pipe(ofType('IN'), debounceTime(50), map(out), until(action$, 'CANCEL')),
    script: ['IN', 'CANCEL', 'IN'],
    message: /no longer answers IN/,
  },
  'an outer takeUntil while a sibling takes the same type': {
    epic: combineEpics(closingEpic, (action$) => action$.pipe(ofType('IN'), map(out))),
    script: ['IN', 'STOP', 'IN'],
    message: /^closingEpic no longer answers IN/,
  },
});

nearMisses('epic-ended', {
  'an epic that never listens': {
    epic: combineEpics(
      () => of(out()),
      () => request(10),
      () => EMPTY,
    ),
    script: ['IN'],
  },
  'a boot request that can be cancelled': {
    epic: (action$) => request(10).pipe(until(action$, 'STOP')),
    script: ['STOP', 'STOP'],
  },
  'a boot request that fails and is caught': {
    epic: (action$) =>
      timer(5).pipe(
        map(fail),
        until(action$, 'STOP'),
        catchError(() => of(out())),
      ),
    script: [],
  },
  'an epic that a flag turns off': {
    epic: (action$, state$) => {
      if (!state$.value.enabled) return EMPTY;
      return action$.pipe(ofType('IN'), map(out));
    },
    script: ['IN'],
  },
  'an epic that a flag turns into a one-shot': {
    epic: (action$, state$) => {
      if (!state$.value.enabled) return of(1).pipe(map(out));
      return action$.pipe(ofType('IN'), map(out));
    },
    script: ['IN'],
  },
  'a boot request that is not needed': {
    epic: (_, state$) => request(10).pipe(takeUntil(state$)),
    script: [],
  },
  'a one-shot epic that was called off': {
    epic: (action$) => action$.pipe(ofType('IN'), take(1), map(out), until(action$, 'STOP')),
    script: ['STOP', 'IN'],
  },
  'take(1)': {
    epic: (action$) =>
      action$.pipe(
        ofType('IN'),
        take(1),
        mergeMap(() => request(10)),
      ),
    script: ['IN', 20, 'IN'],
  },
  'first()': {
    epic: (action$) =>
      action$.pipe(
        first((a: any) => a.type === 'IN'),
        map(out),
      ),
    script: ['NOISE', 'IN', 'IN'],
  },
  'a one-shot epic that catches its error': {
    epic: (action$) =>
      action$.pipe(
        ofType('IN'),
        take(1),
        mergeMap(() => timer(5).pipe(map(fail))),
        catchError(() => of(out())),
      ),
    script: ['IN', 20, 'IN'],
  },
  'a one-shot epic that another starts': {
    epic: combineEpics(
      () => of({ type: 'IN' }),
      (action$) => action$.pipe(ofType('IN'), take(1), map(out)),
    ),
    script: [],
  },
  'takeUntil, and nothing more for it': { epic: closingEpic, script: ['IN', 'STOP', 'NOISE', 'STOP'] },
  'a farewell action': {
    epic: (action$) => action$.pipe(ofType('IN'), map(out), until(action$, 'STOP'), endWith(out())),
    script: ['IN', 'STOP', 'STOP', 'OUT'],
  },
  'takeUntil and repeat': {
    epic: (action$) => action$.pipe(ofType('IN'), map(out), until(action$, 'STOP'), repeat()),
    script: ['IN', 'STOP', 'IN'],
  },
  'the root is shut down': {
    epic: (action$, ...rest) =>
      combineEpics(pingEpic, outerCatchEpic)(action$, ...rest).pipe(until(action$, 'STOP')),
    script: ['PING', 'STOP', 'PING'],
  },
  'an action named for shutdown': {
    epic: (action$) => pingEpic(action$).pipe(until(action$, 'EPIC_END')),
    script: ['PING', 'EPIC_END', 'PING'],
  },
  'shutdown through a subject': {
    script: [
      (context) => {
        context.stop$ = new Subject();
        context.run((action$) => pingEpic(action$).pipe(takeUntil(context.stop$)));
      },
      'PING',
      ({ stop$ }) => stop$.next(),
      'PING',
    ],
  },
  'hot replacement': {
    epic: replaceable(versions),
    script: [
      () => versions.next(pingEpic),
      'PING',
      'SWAP',
      () => versions.next((action$) => action$.pipe(ofType('PING'), map(out))),
      'PING',
    ],
  },
  'a wait with a time limit': {
    epic: (action$) => race(action$.pipe(ofType('IN'), take(1), map(out)), request(10)),
    script: [],
  },
  'a wait for readiness, and then a one-shot': {
    epic: (action$) => timer(5).pipe(switchMap(() => action$.pipe(ofType('IN'), take(1), map(out)))),
    script: [10, 'IN', 'IN'],
  },
  'two one-shots that are joined': {
    epic: (action$) => forkJoin(['A', 'B'].map((type) => action$.pipe(ofType(type), take(1)))).pipe(map(out)),
    script: ['A', 'B', 'A'],
  },
  'a limit that nothing exceeds': {
    epic: (action$) => action$.pipe(ofType('IN'), take(2), map(out)),
    script: ['IN', 'IN', 'NOISE'],
  },
  'a boot epic that reads the state once': {
    epic: (_, state$) => state$.pipe(take(1), map(out)),
    script: ['IN'],
  },
  'an inner that caught an error before an orderly end': {
    epic: (action$) =>
      action$.pipe(
        ofType('IN'),
        mergeMap(() =>
          timer(1).pipe(
            map(fail),
            catchError(() => EMPTY),
          ),
        ),
        until(action$, 'STOP'),
      ),
    script: ['IN', 5, 'STOP'],
  },
  'a restart before an orderly end': {
    epic: (action$) =>
      action$.pipe(
        ofType('IN'),
        map(fail),
        catchError((_, source) => source),
        until(action$, 'STOP'),
      ),
    script: ['IN', 'STOP'],
  },
  'a restart that reports first, before an orderly end': {
    epic: (action$) =>
      action$.pipe(
        ofType('IN'),
        map(fail),
        catchError((_, source) => merge(of(out()), source)),
        until(action$, 'STOP'),
      ),
    script: ['IN', 'IN', 'STOP'],
  },
  'a retry before an orderly end': {
    epic: (action$) => action$.pipe(ofType('IN'), map(fail), retry({ delay: 50 }), until(action$, 'STOP')),
    script: ['IN', 'STOP'],
  },
  'hot replacement of combined epics': {
    script: [
      (context) => {
        context.epic$ = new BehaviorSubject(combineEpics(pingEpic, lateTakeEpic));
        context.run(replaceable(context.epic$));
      },
      'PING',
      'SWAP',
      ({ epic$ }) => epic$.next(combineEpics(pingEpic, lateTakeEpic)),
      'PING',
    ],
  },
  'the same epic, ended and loaded again': {
    script: [
      (context) => {
        context.epic$ = new BehaviorSubject(pingEpic);
        context.run(replaceable(context.epic$));
      },
      'PING',
      'SWAP',
      ({ epic$ }) => epic$.next(pingEpic),
      'PING',
    ],
  },
});
