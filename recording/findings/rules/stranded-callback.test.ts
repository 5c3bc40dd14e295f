import { ofType } from 'redux-observable';
import {
  NEVER,
  concat,
  defaultIfEmpty,
  finalize,
  interval,
  map,
  mergeMap,
  of,
  startWith,
  switchMap,
  take,
  takeUntil,
  tap,
} from 'rxjs';
import { hits, nearMisses, out, request } from '../testing/play';

const call = { type: 'IN', meta: { resolve() {}, reject() {} } };
const working = (work) => {
  const formEpic = (action$) =>
    action$.pipe(
      ofType('IN'),
      switchMap((a) => work(a, action$)),
    );
  return formEpic;
};
const answer = (a) => request(50).pipe(tap(a.meta?.resolve));
const twice = [call, 10, call];

hits('stranded-callback', {
  'replaced by switchMap': {
    epic: working(answer),
    script: [...twice, 10, call],
    count: 2,
    message:
      'In formEpic, switchMap cancelled the work for IN when the next one came, so whoever passed its meta.resolve may wait for ever.',
  },
  'cut short by takeUntil': {
    epic: working((a, action$) => answer(a).pipe(takeUntil(action$.pipe(ofType('STOP'))))),
    script: [call, 10, 'STOP'],
    message: /takeUntil cancelled the work for IN on STOP/,
  },
  'after it announced its start': {
    epic: working((a) => answer(a).pipe(startWith({ type: 'BEGIN' }))),
    script: twice,
    message: /meta.resolve/,
  },
  'between two steps': {
    epic: working((a) =>
      request(10).pipe(
        mergeMap(() => request(100)),
        tap(a.meta.resolve),
      ),
    ),
    script: [call, 30, call],
    count: 1,
    message: /meta.resolve/,
  },
  'nested inners count once': {
    epic: working((a) => of(1).pipe(mergeMap(() => answer(a)))),
    script: twice,
    count: 1,
    message: /switchMap cancelled/,
  },
  'a callback in the payload': {
    epic: working(answer),
    script: [{ type: 'IN', payload: { onSuccess() {} } }, 10, 'IN'],
    message: /payload.onSuccess/,
  },
});

nearMisses('stranded-callback', {
  'no callback': { epic: working(answer), script: ['IN', 10, 'IN'] },
  'only the newer action has one': { epic: working(answer), script: ['IN', 10, call] },
  'finished in time': { epic: working(answer), script: [call, 60, call] },
  mergeMap: { epic: (action$) => action$.pipe(ofType('IN'), mergeMap(answer)), script: twice },
  'settled in finalize': {
    epic: working((a) => request(50).pipe(finalize(a.meta.resolve))),
    script: twice,
    needsLabels: true,
  },
  'settled when tap is unsubscribed': {
    epic: (action$) =>
      action$.pipe(
        ofType('IN'),
        switchMap((a: any) => request(50).pipe(tap({ next: a.meta.resolve, unsubscribe: a.meta.reject }))),
      ),
    script: twice,
    needsLabels: true,
  },
  'settled by the notifier': {
    epic: working((a, action$) =>
      answer(a).pipe(takeUntil(action$.pipe(ofType('STOP'), tap(a.meta.reject)))),
    ),
    script: [call, 10, 'STOP'],
    needsLabels: true,
  },
  'settled by a default': {
    epic: working((a, action$) =>
      request(50).pipe(takeUntil(action$.pipe(ofType('STOP'))), defaultIfEmpty(out()), tap(a.meta.resolve)),
    ),
    script: [call, 10, 'STOP'],
  },
  'answered before the cancel': { epic: working((a) => concat(answer(a), NEVER)), script: [call, 60, call] },
  'called before a later step': {
    epic: working((a) =>
      request(10).pipe(
        tap(a.meta.resolve),
        mergeMap(() => request(100)),
      ),
    ),
    script: [call, 30, call],
    needsLabels: true,
  },
  'ended by its own take': {
    epic: working((a) =>
      of(1).pipe(
        mergeMap(() => interval(10)),
        take(1),
        map(out),
        tap(a.meta.resolve),
      ),
    ),
    script: [call],
  },
  'a function that is data': {
    epic: working(answer),
    script: [{ type: 'IN', payload: { Icon() {}, selector() {} } }, 10, 'IN'],
  },
});
