import { loaderFor } from '../../instrumentation/testing/setups';
import { fail, hits, nearMisses, out, times } from './testing/play';

const load = await loaderFor('rxjs-6');
const { combineEpics, createEpicMiddleware: createMiddleware, ofType } = load('redux-observable');
const { forkJoin, from, NEVER, of, timer } = load('rxjs');
const { catchError, concatMap, debounceTime, groupBy, map, mergeMap, retry, switchMap, take, takeUntil } =
  load('rxjs/operators');

const request = (action) => timer(action.tag === 'slow' ? 90 : 20).pipe(map(out));
const pingEpic = (action$) => action$.pipe(ofType('PING'), map(out));
const on = (epic, ...script) => ({ epic, script, createMiddleware });

hits('dispatch-threw', {
  'says that every epic stops': {
    ...on(pingEpic, 'PING', 'PING'),
    reducer: (state, { type }) => (type === 'OUT' ? fail() : state),
    count: 1,
    throws: 'boom',
    message: /on OUT from pingEpic.*, and on redux-observable 1\.x that stops every epic\.$/,
  },
});
hits('epic-errored', {
  'an uncaught error': {
    ...on(
      combineEpics(pingEpic, (action$) => action$.pipe(ofType('IN'), map(fail))),
      'IN',
    ),
    throws: 'boom',
    message: /map failed on IN.*and 1 other epic/,
  },
});
hits('epic-ended', {
  'an outer catchError': {
    ...on(
      (action$) =>
        action$.pipe(
          ofType('IN'),
          map(fail),
          catchError(() => of(out())),
        ),
      'IN',
    ),
    message: /catchError in its outer chain/,
  },
  'an outer takeUntil': {
    ...on(
      (action$) => pingEpic(action$).pipe(takeUntil(action$.pipe(ofType('STOP')))),
      'PING',
      'STOP',
      'PING',
    ),
    message: /no longer answers PING/,
  },
});
hits('not-an-action', {
  'an array': {
    ...on(
      (action$) =>
        action$.pipe(
          ofType('IN'),
          map(() => [out()]),
        ),
      'IN',
    ),
    throws: 'plain objects',
    message: /an array from map/,
  },
});
hits('stale-result', {
  'answers out of order': {
    ...on((action$) => action$.pipe(ofType('IN'), mergeMap(request)), 'IN:slow', 'IN'),
    message: /mergeMap let an older answer arrive last: the OUT/,
  },
});
hits('missed-cancel', {
  debounced: {
    ...on(
      (action$) =>
        action$.pipe(
          ofType('IN'),
          debounceTime(30),
          switchMap((a) => request(a).pipe(takeUntil(action$.pipe(ofType('CLEAR'))))),
        ),
      'IN',
      35,
      'CLEAR',
      'IN',
      10,
      'CLEAR',
    ),
    message: /held by debounceTime/,
  },
});
hits('inner-leak', {
  'a queue': {
    ...on(
      (action$) =>
        action$.pipe(
          ofType('IN'),
          concatMap(() => NEVER),
        ),
      ...times(40, 'IN', 200),
    ),
    also: ['never-completes'],
    needsLabels: true,
    message: /39 values queued/,
  },
});
hits('stranded-callback', {
  switchMap: {
    ...on((action$) => action$.pipe(ofType('IN'), switchMap(request)), { type: 'IN', resolve() {} }, 'IN'),
    message: /its resolve may wait/,
  },
});

nearMisses('finding', {
  'a one-shot epic': on((action$) => pingEpic(action$).pipe(take(1)), 'PING', 'PING'),
  'a restart': on(
    (action$) =>
      action$.pipe(
        ofType('IN'),
        map(fail),
        catchError((_, source) => source),
      ),
    'IN',
    'IN',
  ),
  groups: on(
    (action$) =>
      action$.pipe(
        ofType('IN'),
        groupBy(({ tag }) => tag),
        mergeMap((group$) => group$.pipe(switchMap(request))),
      ),
    'IN:slow',
    'IN:fast',
  ),
});
hits('not-an-action', {
  'says that every epic stopped': {
    ...on(
      combineEpics(pingEpic, (action$) =>
        action$.pipe(
          ofType('IN'),
          map(() => undefined),
        ),
      ),
      'IN',
    ),
    throws: 'plain objects',
    message: /Redux threw, and that stopped every epic\.$/,
  },
});
hits('retried-promise', {
  retry: {
    ...on(
      (action$) =>
        action$.pipe(
          ofType('IN'),
          mergeMap(() =>
            from(Promise.reject(new Error('no'))).pipe(
              retry(1),
              catchError(() => of(out())),
            ),
          ),
        ),
      'IN',
    ),
    message: /retry subscribed again/,
  },
});
hits('request-loop', {
  retry: {
    ...on(
      (action$) =>
        action$.pipe(
          ofType('IN'),
          mergeMap(() => timer(20).pipe(map(fail), retry())),
        ),
      'IN',
    ),
    message: /retry subscribes again/,
  },
});
hits('starved-poll', {
  switchMap: { ...on(() => timer(0, 10).pipe(switchMap(request))), message: /cancel each request/ },
});
hits('no-answer', {
  forkJoin: {
    ...on(
      (action$) =>
        action$.pipe(
          ofType('IN'),
          mergeMap(() => forkJoin([]).pipe(map(out))),
        ),
      'IN',
    ),
    needsLabels: true,
    message: /forkJoin completed/,
  },
});
