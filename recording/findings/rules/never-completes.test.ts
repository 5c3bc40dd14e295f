import { ofType } from 'redux-observable';
import {
  BehaviorSubject,
  concat,
  concatMap,
  exhaustMap,
  forkJoin,
  from,
  interval,
  map,
  mergeMap,
  NEVER,
  Observable,
  switchMap,
  take,
  takeUntil,
  timer,
  toArray,
} from 'rxjs';
import { hits, nearMisses, out, request } from '../testing/play';

const on = (epic, script: any[] = ['LOAD', 100]) => ({ epic, script, needsLabels: true as const });
const user$ = new BehaviorSubject('Ada');
const LATER = ['LOAD', 20_000, 'LOAD'];

hits('never-completes', {
  'forkJoin of state$': {
    ...on(function joinEpic(action$, state$) {
      return action$.pipe(
        ofType('LOAD'),
        switchMap(() => forkJoin([timer(20), state$.pipe(map(Boolean))]).pipe(map(out))),
      );
    }),
    message:
      'In joinEpic, forkJoin waits for state$ to complete, which it never does, so it emits nothing for LOAD.',
    fix: /take\(1\)/,
  },
  'forkJoin of actions, as the epic itself': {
    ...on(
      (action$) => forkJoin([action$.pipe(ofType('A')), action$.pipe(ofType('B'))]).pipe(map(out)),
      ['A', 'B'],
    ),
    message: /forkJoin waits for action\$/,
  },
  'forkJoin of a BehaviorSubject': {
    ...on((action$) =>
      action$.pipe(
        ofType('LOAD'),
        switchMap(() => forkJoin([timer(20), user$.pipe(map(String))]).pipe(map(out))),
      ),
    ),
    message: /waits for user\$/,
  },
  'forkJoin of an interval': {
    ...on((action$) =>
      action$.pipe(
        ofType('LOAD'),
        switchMap(() => forkJoin([timer(20), interval(500)]).pipe(map(out))),
      ),
    ),
    message: /waits for interval\(500\)/,
  },
  'a hand-made stream that forgets to complete': {
    ...on(
      (action$) =>
        action$.pipe(
          ofType('LOAD'),
          concatMap(() => new Observable((subscriber) => subscriber.next(out()))),
        ),
      LATER,
    ),
    message: /stays open/,
  },
  'toArray in the outer chain': {
    ...on((action$) =>
      action$.pipe(
        ofType('LOAD'),
        mergeMap(() => timer(5)),
        toArray(),
        map(out),
      ),
    ),
    message: /toArray waits for action\$/,
  },
  'exhaustMap behind an inner that follows state$': {
    ...on(
      (action$, state$) =>
        action$.pipe(
          ofType('LOAD'),
          exhaustMap(() => state$.pipe(switchMap(() => request(20)))),
        ),
      ['LOAD', 100, 'LOAD'],
    ),
    message:
      /exhaustMap ignores LOAD, because its inner for the earlier LOAD has not ended: it follows state\$/,
  },
  'exhaustMap behind an inner that answers and stays open': {
    ...on(
      (action$) =>
        action$.pipe(
          ofType('LOAD'),
          exhaustMap(() => concat(request(20), NEVER)),
        ),
      LATER,
    ),
    message: /it has answered and stays open/,
  },
  'concatMap behind a wait with no take(1)': {
    ...on(
      (action$) =>
        action$.pipe(
          ofType('LOAD'),
          concatMap(() => action$.pipe(ofType('ACK'), map(out))),
        ),
      ['LOAD', 'ACK', 'LOAD'],
    ),
    message: /concatMap keeps LOAD waiting/,
  },
  'concatMap behind a poll': {
    ...on(
      (action$) =>
        action$.pipe(
          ofType('LOAD'),
          concatMap(() => interval(300).pipe(map(out))),
        ),
      ['LOAD', 'LOAD'],
    ),
    message: /it follows interval\(300\)/,
  },
});

nearMisses('never-completes', {
  'state$ with take(1)': on((action$, state$) =>
    action$.pipe(
      ofType('LOAD'),
      switchMap(() => forkJoin([timer(5000), state$.pipe(take(1))]).pipe(map(out))),
    ),
  ),
  'a wait for one action': on(
    (action$) =>
      action$.pipe(
        ofType('LOAD'),
        concatMap(() => action$.pipe(ofType('ACK'), take(1), map(out))),
      ),
    LATER,
  ),
  'a double click': on(
    (action$) =>
      action$.pipe(
        ofType('LOAD'),
        exhaustMap(() => request(5000)),
      ),
    ['LOAD', 100, 'LOAD'],
  ),
  'a long job with its own takeUntil': on(
    (action$) =>
      action$.pipe(
        ofType('LOAD'),
        exhaustMap(() => concat(request(20), NEVER).pipe(takeUntil(action$.pipe(ofType('STOP'))))),
      ),
    LATER,
  ),
  'a long job that has reported progress': on(
    (action$) =>
      action$.pipe(
        ofType('LOAD'),
        exhaustMap(() => concat(request(20), request(60_000))),
      ),
    LATER,
  ),
  'a poll that ignores a second start': on(
    (action$) =>
      action$.pipe(
        ofType('LOAD'),
        exhaustMap(() => timer(0, 15_000).pipe(map(out))),
      ),
    ['LOAD', 12_000, 'LOAD'],
  ),
  'toArray of a list': on((action$) =>
    action$.pipe(
      ofType('LOAD'),
      mergeMap(() =>
        from([1, 2]).pipe(
          mergeMap(() => timer(5000)),
          toArray(),
          map(out),
        ),
      ),
    ),
  ),
});
