import { ofType } from 'redux-observable';
import {
  asyncScheduler,
  auditTime,
  bufferCount,
  bufferTime,
  catchError,
  combineLatest,
  concat,
  concatMap,
  debounceTime,
  defer,
  delay,
  distinctUntilChanged,
  EMPTY,
  endWith,
  exhaustMap,
  expand,
  filter,
  finalize,
  forkJoin,
  from,
  ignoreElements,
  interval,
  lastValueFrom,
  map,
  merge,
  mergeMap,
  Observable,
  of,
  pairwise,
  race,
  repeat,
  retry,
  sampleTime,
  scan,
  skip,
  startWith,
  Subject,
  switchMap,
  take,
  takeUntil,
  takeWhile,
  tap,
  throttleTime,
  timeout,
  timer,
  withLatestFrom,
} from 'rxjs';

const QUIET_TIME = 40;
const selectToken = (state) => state.auth.token;
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const failed = (error) => of({ type: 'failed', message: error.message });

export class HttpError extends Error {
  name = 'HttpError';
  status = 503;
}

export const pingEpic = (action$) =>
  action$.pipe(
    ofType('ping'),
    delay(30),
    map(({ id }) => ({ type: 'pong', id })),
  );

export const searchEpic = (action$, state$, { api }) =>
  action$.pipe(
    ofType('search'),
    debounceTime(QUIET_TIME),
    map(({ query }) => query),
    distinctUntilChanged(),
    switchMap((query) =>
      api.get(query, state$.value.auth.token).pipe(
        map((hits) => ({ type: 'found', hits })),
        catchError(failed),
      ),
    ),
  );

export const bigOnlyEpic = (action$) =>
  action$.pipe(
    filter(({ type, amount }) => type === 'pay' && amount > 10),
    mergeMap(({ amount }) => [{ type: 'flagged', amount }, { type: 'logged' }]),
  );

export const saveEpic = (action$, state$, { api }) =>
  action$.pipe(
    ofType('save'),
    withLatestFrom(state$),
    concatMap(([{ query }, state]) =>
      api.get(query, state.count).pipe(
        map(() => ({ type: 'increment' })),
        startWith({ type: 'saving' }),
      ),
    ),
  );

export const loginEpic = (action$, state$, { api }) =>
  action$.pipe(
    ofType('login'),
    exhaustMap(({ query }) =>
      api.get(query, selectToken(state$.value)).pipe(
        map((user) => ({ type: 'loggedIn', user })),
        takeUntil(action$.pipe(ofType('cancel'))),
      ),
    ),
  );

export const tickEpic = (action$, state$) =>
  action$.pipe(
    ofType('start'),
    switchMap(() =>
      timer(0, 30).pipe(
        map(() => ({ type: 'increment', from: state$.value.count })),
        takeUntil(action$.pipe(ofType('stop'))),
      ),
    ),
  );

export const clockEpic = () => interval(25).pipe(map((tick) => ({ type: 'tick', tick })));

export const countdownEpic = (action$) =>
  action$.pipe(
    ofType('start'),
    switchMap(() =>
      interval(20).pipe(
        map((n) => ({ type: 'left', n: 2 - n })),
        takeWhile(({ n }) => n > 0),
        endWith({ type: 'done' }),
      ),
    ),
  );

export const throttleEpic = (action$) =>
  action$.pipe(
    ofType('scroll'),
    throttleTime(50, asyncScheduler, { trailing: true }),
    map(({ id }) => ({ type: 'scrolled', id })),
  );

export const auditEpic = (action$) =>
  action$.pipe(
    ofType('scroll'),
    auditTime(50),
    map(({ id }) => ({ type: 'scrolled', id })),
  );

export const sampleEpic = (action$) =>
  action$.pipe(
    ofType('scroll'),
    sampleTime(45),
    map(({ id }) => ({ type: 'scrolled', id })),
  );

export const batchEpic = (action$) =>
  action$.pipe(
    ofType('scroll'),
    bufferTime(45),
    filter((batch) => batch.length > 0),
    map((batch) => ({ type: 'batch', ids: batch.map(({ id }) => id) })),
  );

export const totalEpic = (action$) =>
  action$.pipe(
    ofType('scroll'),
    scan((total, { id }) => total + id, 0),
    bufferCount(2),
    map((totals) => ({ type: 'totals', totals })),
  );

export const backoffEpic = (action$, _state$, { api }) =>
  action$.pipe(
    ofType('load'),
    mergeMap(() =>
      defer(() => api.flaky()).pipe(
        retry({ count: 3, delay: (_error, attempt) => timer(2 ** attempt * 7) }),
        map((value) => ({ type: 'loaded', value })),
      ),
    ),
  );

export const retryEpic = (action$, _state$, { api }) =>
  action$.pipe(
    ofType('load'),
    switchMap(() =>
      api.flaky().pipe(
        retry(1),
        map((value) => ({ type: 'loaded', value })),
        catchError(failed),
      ),
    ),
  );

export const timeoutEpic = (action$, _state$, { api }) =>
  action$.pipe(
    ofType('load'),
    mergeMap(({ query }) =>
      api.get(query).pipe(
        timeout(90),
        map((value) => ({ type: 'loaded', value })),
        catchError((error) => of({ type: 'failed', error })),
      ),
    ),
  );

export const undoEpic = (action$) =>
  action$.pipe(
    ofType('remove'),
    mergeMap(({ id }) =>
      race(
        action$.pipe(
          ofType('undo'),
          take(1),
          map(() => ({ type: 'restored', id })),
        ),
        timer(60).pipe(map(() => ({ type: 'removed', id }))),
      ),
    ),
  );

export const toastEpic = (action$) =>
  action$.pipe(
    ofType('toast'),
    concatMap(({ ms }) => concat(of({ type: 'shown' }), of({ type: 'hidden' }).pipe(delay(ms)))),
  );

export const autosaveEpic = (_action$, state$, { api }) =>
  state$.pipe(
    map((state) => state.draft),
    distinctUntilChanged(),
    skip(1),
    debounceTime(30),
    switchMap((draft) => api.get(draft.text).pipe(map(() => ({ type: 'increment' })))),
  );

export const changeEpic = (_action$, state$) =>
  state$.pipe(
    map(({ count }) => count),
    pairwise(),
    filter(([before, after]) => before !== after),
    map(([before, after]) => ({ type: 'changed', before, after })),
  );

export const whenReadyEpic = (action$, state$) =>
  action$.pipe(
    ofType('load'),
    switchMap(() =>
      state$.pipe(
        filter((state) => state.count >= 2),
        take(1),
        map(({ count }) => ({ type: 'ready', count })),
      ),
    ),
  );

export const pagesEpic = (action$, _state$, { api }) =>
  action$.pipe(
    ofType('page'),
    switchMap(({ page }) =>
      api
        .get(`page ${page}`)
        .pipe(map(() => (page < 3 ? { type: 'page', page: page + 1 } : { type: 'done' }))),
    ),
  );

export const expandEpic = (action$, _state$, { api }) =>
  action$.pipe(
    ofType('load'),
    mergeMap(() =>
      api.get('a').pipe(
        expand(([last]) => (last.length < 3 ? api.get(`${last}a`) : EMPTY)),
        map((hits) => ({ type: 'found', hits })),
      ),
    ),
  );

export const refreshEpic = (action$, state$, { api }) =>
  action$.pipe(
    ofType('load'),
    switchMap(() =>
      api.get('a').pipe(
        mergeMap(() =>
          concat(
            of({ type: 'increment' }),
            defer(() => of({ type: 'counted', count: state$.value.count })),
          ),
        ),
      ),
    ),
  );

export const dashboardEpic = (action$, _state$, { api }) =>
  action$.pipe(
    ofType('load'),
    switchMap(() =>
      merge(
        forkJoin({ a: api.get('a'), b: api.get('slow'), c: api.cached() }).pipe(
          map((all) => ({ type: 'loaded', all })),
        ),
        of({ type: 'loading' }),
      ),
    ),
  );

export const socketEpic = (action$, _state$, { socket$ }) =>
  action$.pipe(
    ofType('start'),
    switchMap(() =>
      socket$.pipe(
        map((message) => ({ type: 'message', message })),
        takeUntil(action$.pipe(ofType('stop'))),
      ),
    ),
  );

export const bootEpic = (_action$, _state$, { api, config }) =>
  api.get('boot', config.pageSize).pipe(
    map((value) => ({ type: 'booted', value })),
    startWith({ type: 'booting' }),
  );

export const pollEpic = (action$, _state$, { api }) =>
  action$.pipe(
    ofType('start'),
    switchMap(() =>
      api.get('status').pipe(
        map(() => ({ type: 'polled' })),
        repeat({ delay: 15 }),
        takeUntil(timer(150)),
      ),
    ),
  );

export const bothEpic = (action$) =>
  combineLatest([action$.pipe(ofType('start')), action$.pipe(ofType('scroll'))]).pipe(
    map(([, { id }]) => ({ type: 'both', id })),
  );

export const persistEpic = (action$, state$, { storage }) =>
  action$.pipe(
    ofType('increment'),
    tap(() => storage.setItem('count', state$.value.count)),
    ignoreElements(),
  );

export const parseEpic = (action$, _state$, { storage }) =>
  action$.pipe(
    ofType('load'),
    mergeMap(({ query }) =>
      defer(() => of({ type: 'read', value: storage.getItem(query) })).pipe(catchError(failed)),
    ),
  );

export const crashEpic = (action$, _state$, { api }) =>
  action$.pipe(
    ofType('load'),
    mergeMap(({ query }) => api.get(query)),
    map((hits) => ({ type: 'found', hits })),
  );

export const onceEpic = (action$) =>
  action$.pipe(
    ofType('scroll'),
    take(2),
    map(({ id }) => ({ type: 'seen', id })),
  );

export const stampEpic = (action$) =>
  action$.pipe(
    ofType('scroll'),
    map(({ id }) => ({ type: 'stamped', id, at: Date.now(), undo: () => id })),
  );

export const promiseEpic = (action$, _state$, { api }) =>
  action$.pipe(
    ofType('search'),
    debounceTime(20),
    switchMap(({ query }) =>
      from(api.fetch(query)).pipe(
        map((hits) => ({ type: 'found', hits })),
        catchError(failed),
      ),
    ),
  );

export const asyncEpic = (action$, state$, { api }) =>
  action$.pipe(
    ofType('load'),
    mergeMap(async ({ query }) => {
      try {
        const [first] = await api.fetch(query);
        const second = await api.fetch(`${first}!`);
        return { type: 'loaded', second, count: state$.value.count };
      } catch (error) {
        return { type: 'failed', message: error.message };
      }
    }),
  );

export const instantEpic = (action$, _state$, { api }) =>
  action$.pipe(
    ofType('load'),
    concatMap(({ query }) => api.now(query).then((value) => ({ type: 'loaded', value }))),
  );

export const pureAsyncEpic = (action$) =>
  action$.pipe(
    ofType('scroll'),
    switchMap(async ({ id }) => ({ type: 'scrolled', id })),
  );

export const sleepEpic = (action$, _state$, { api }) =>
  action$.pipe(
    ofType('load'),
    mergeMap(async ({ query }) => {
      await sleep(50);
      return { type: 'loaded', value: await api.fetch(query) };
    }),
  );

export const mixedEpic = (action$, _state$, { api }) =>
  action$.pipe(
    ofType('search'),
    switchMap(({ query }) =>
      from(api.now(query)).pipe(
        mergeMap((token) => api.get(token)),
        delay(0),
        map((hits) => ({ type: 'found', hits })),
      ),
    ),
  );

export const allEpic = (action$, _state$, { api }) =>
  action$.pipe(
    ofType('load'),
    switchMap(() => Promise.all([api.fetch('slow'), api.fetch('a')])),
    map((both) => ({ type: 'loaded', both })),
  );

export const awaitStreamEpic = (action$, _state$, { api }) =>
  action$.pipe(
    ofType('load'),
    mergeMap(async ({ query }) => ({ type: 'loaded', value: await lastValueFrom(api.get(query)) })),
  );

export const generatorEpic = (action$, _state$, { api }) =>
  action$.pipe(
    ofType('load'),
    concatMap(async function* ({ query }) {
      yield { type: 'loading' };
      yield { type: 'loaded', value: await api.fetch(query) };
    }),
  );

export const spinnerEpic = (action$, _state$, { api, storage }) =>
  action$.pipe(
    ofType('load'),
    switchMap(({ query }) =>
      api.get(query).pipe(
        map((hits) => ({ type: 'found', hits })),
        finalize(() => storage.setItem('idle', query)),
      ),
    ),
  );

export const echoEpic = (action$) =>
  action$.pipe(
    filter(({ say }) => say !== undefined),
    map(({ type, say }) => ({ type: `${type}!`, said: say })),
  );

export const outside$ = new Subject();
export const outsideEpic = () => outside$.pipe(map((value) => ({ type: 'heard', value })));

const request = () => new Observable((observer) => void setTimeout(() => observer.next('data'), 80));
export const uninjectedEpic = (action$) =>
  action$.pipe(
    ofType('load'),
    switchMap(() => request().pipe(map((value) => ({ type: 'loaded', value })))),
  );

export const fetchEpic = (action$) =>
  action$.pipe(
    ofType('never'),
    mergeMap(() => fetch('/users')),
    startWith({ type: 'ready' }),
  );
