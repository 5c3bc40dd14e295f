import { combineEpics, ofType } from 'redux-observable';
import {
  catchError,
  concat,
  concatMap,
  concatWith,
  debounceTime,
  delay,
  EMPTY,
  endWith,
  exhaustMap,
  expand,
  filter,
  finalize,
  forkJoin,
  groupBy,
  interval,
  map,
  merge,
  mergeMap,
  NEVER,
  of,
  pipe,
  publish,
  race,
  repeat,
  share,
  startWith,
  switchAll,
  switchMap,
  take,
  takeUntil,
  throttleTime,
  timeout,
  timer,
  auditTime,
  bufferTime,
} from 'rxjs';
import { describe, expect, test } from 'vitest';
import { fateOf } from '../../recording/analysis/fates';
import { Kind } from '../../recording/protocol';
import { boom, MODES, out, play, request } from '../testing/play';

const stop = (action$) => action$.pipe(ofType('STOP'));
const slowly = () => pipe(delay(5), throttleTime(1));
const latestRequest = () =>
  pipe(
    debounceTime(1),
    switchMap(() => request(50)),
  );

const CASES: Record<string, [(action$) => unknown, string, string[]]> = {
  'takeUntil behind startWith and finalize': [
    (a$) =>
      a$.pipe(
        ofType('IN'),
        mergeMap(() =>
          request(50).pipe(
            takeUntil(stop(a$)),
            startWith(out()),
            finalize(() => {}),
          ),
        ),
      ),
    'IN:a STOP',
    ['mergeMap a cancelled takeUntil STOP'],
  ],
  'takeUntil before a closing action': [
    (a$) =>
      a$.pipe(
        ofType('IN'),
        mergeMap(() =>
          concat(of(out()), request(50).pipe(takeUntil(stop(a$))), of(out())).pipe(endWith(out())),
        ),
      ),
    'IN:a STOP',
    ['mergeMap a cancelled takeUntil STOP'],
  ],
  'takeUntil on a side branch of work that finishes': [
    (a$) =>
      a$.pipe(
        ofType('IN'),
        mergeMap(() => merge(NEVER.pipe(takeUntil(stop(a$))), request(50))),
      ),
    'IN:a STOP',
    ['mergeMap a completed'],
  ],
  'takeUntil by a timer blames no action': [
    (a$) =>
      a$.pipe(
        ofType('IN'),
        mergeMap(() => request(50).pipe(takeUntil(timer(10)))),
      ),
    'IN:a NOISE',
    ['mergeMap a cancelled takeUntil -'],
  ],
  'a pause that repeats is no ending': [
    (a$) =>
      a$.pipe(
        ofType('IN'),
        mergeMap(() => request(50).pipe(takeUntil(stop(a$)), repeat(2))),
      ),
    'IN:a STOP',
    ['mergeMap a completed'],
  ],
  'take inside an inner completes it': [
    (a$) =>
      a$.pipe(
        ofType('IN'),
        mergeMap(() => interval(10).pipe(take(2), map(out))),
      ),
    'IN:a',
    ['mergeMap a completed'],
  ],
  'take downstream cancels the rest': [
    (a$) =>
      a$.pipe(
        ofType('IN'),
        mergeMap(({ tag }) => request(tag === 'a' ? 50 : 10)),
        take(1),
      ),
    'IN:a IN:b',
    ['mergeMap a cancelled take b', 'mergeMap b cancelled take b'],
  ],
  'nested inners go with their outer': [
    (a$) =>
      a$.pipe(
        ofType('IN'),
        switchMap(() => timer(5).pipe(concatMap(() => request(50)))),
      ),
    'IN:a 10 IN:b',
    [
      'switchMap a cancelled switchMap b',
      'concatMap a cancelled switchMap b',
      'switchMap b completed',
      'concatMap b completed',
    ],
  ],
  'the loser of a race': [
    (a$) =>
      a$.pipe(
        ofType('IN'),
        mergeMap(() => race(of(0).pipe(exhaustMap(() => request(50))), stop(a$).pipe(take(1), map(out)))),
      ),
    'IN:a STOP',
    ['mergeMap a completed', 'exhaustMap a cancelled race STOP'],
  ],
  'a timeout': [
    (a$) =>
      a$.pipe(
        ofType('IN'),
        mergeMap(() => request(50)),
        timeout({ first: 20, with: () => EMPTY }),
      ),
    'IN:a',
    ['mergeMap a cancelled timeout -'],
  ],
  "a sibling's error": [
    combineEpics(
      (a$) =>
        a$.pipe(
          ofType('IN'),
          mergeMap(() => request(50)),
        ),
      (a$) => a$.pipe(ofType('CRASH'), map(boom)),
    ) as any,
    'IN:a CRASH',
    ['mergeMap a cancelled map CRASH'],
  ],
  'a caught error completes its inner': [
    (a$) =>
      a$.pipe(
        ofType('IN'),
        mergeMap(() => forkJoin([timer(5).pipe(map(boom)), request(50)]).pipe(catchError(() => EMPTY))),
      ),
    'IN:a',
    ['mergeMap a completed'],
  ],
  switchAll: [
    (a$) =>
      a$.pipe(
        ofType('IN'),
        map(() => request(50)),
        switchAll(),
      ),
    'IN:a IN:b',
    ['switchAll a cancelled switchAll b', 'switchAll b completed'],
  ],
  'each group switches alone': [
    (a$) =>
      a$.pipe(
        ofType('IN'),
        groupBy(({ tag }) => tag[0]),
        mergeMap((group$) => group$.pipe(switchMap(() => request(50)))),
      ),
    'IN:x1 IN:y1 IN:x2',
    [
      'mergeMap x1 running',
      'switchMap x1 cancelled switchMap x2',
      'mergeMap y1 running',
      'switchMap y1 completed',
      'switchMap x2 completed',
    ],
  ],
  expand: [
    (a$) =>
      a$.pipe(
        ofType('IN'),
        expand((a: any) => (a.type === 'IN' ? request(5) : EMPTY)),
        filter((a: any) => a.type === 'OUT'),
      ),
    'IN:a',
    ['expand a completed', 'expand a completed'],
  ],
  "a custom operator's inners go by its name": [
    (a$) => a$.pipe(ofType('IN'), latestRequest()),
    'IN:a 10 IN:b',
    ['latestRequest a cancelled latestRequest b', 'latestRequest b completed'],
  ],
  'takeUntil ahead of mergeMap, where the inner goes on': [
    (a$) =>
      a$.pipe(
        ofType('IN'),
        mergeMap(() =>
          of(1).pipe(
            concatWith(NEVER),
            takeUntil(stop(a$)),
            mergeMap(() => request(50)),
          ),
        ),
      ),
    'IN:a STOP',
    ['mergeMap a completed', 'mergeMap a completed'],
  ],
  'an error that only passes through publish': [
    (a$) =>
      merge(
        a$.pipe(
          ofType('IN'),
          mergeMap(() => request(50)),
        ),
        a$.pipe(
          ofType('CRASH'),
          map(boom),
          publish((shared) => shared.pipe(filter(Boolean))),
        ),
      ),
    'IN:a CRASH',
    ['mergeMap a cancelled map CRASH'],
  ],
  'an error that only passes through share': [
    (a$) =>
      merge(
        a$.pipe(
          ofType('IN'),
          mergeMap(() => request(50)),
        ),
        a$.pipe(ofType('CRASH'), map(boom), share()),
      ),
    'IN:a CRASH',
    ['mergeMap a cancelled map CRASH'],
  ],
  "RxJS's timers inside a custom operator are no inners": [
    (a$) => a$.pipe(ofType('IN'), slowly(), map(out)),
    'IN:a',
    [],
  ],
};

describe.each(MODES)('%s', (mode) => {
  test.each(Object.entries(CASES))('%s', async (_, [epic, script, inners]) => {
    expect((await play({ epic, script }, mode)).inners).toEqual(inners);
  });
});

test.each([
  ['filter', filter(() => false), ['filtered', 'filtered', 'filtered']],
  ['debounceTime', debounceTime(10), ['superseded', 'superseded', 'released']],
  ['debounceTime, still waiting', debounceTime(5000), ['superseded', 'superseded', 'held']],
  ['auditTime', auditTime(10), ['superseded', 'released']],
  ['exhaustMap', exhaustMap(() => NEVER), ['ignored', 'ignored']],
  ['concatMap', concatMap(() => timer(600)), ['released', 'queued']],
  ['bufferTime', bufferTime(900), ['released', 'released', 'released']],
])('what becomes of values in %s', async (_, operator: any, fates) => {
  const { recording } = await play({
    epic: (a$) => a$.pipe(ofType('IN'), operator, map(out)),
    script: 'IN IN IN',
  });
  const events = Array.from({ length: recording.events.next }, (_, id) => id);
  expect(
    events.filter((id) => recording.events.kind(id) === Kind.Fate).map((id) => fateOf(recording, id).fate),
  ).toEqual(fates);
});
