import { ofType } from 'redux-observable';
import {
  concatMap,
  debounce,
  debounceTime,
  delay,
  ignoreElements,
  interval,
  mergeMap,
  NEVER,
  of,
  switchMap,
  takeUntil,
  throttleTime,
  timeout,
  timer,
} from 'rxjs';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { reading } from '../../instrumentation/testing/reading';
import { recordStore } from '../../instrumentation/testing/record';
import { stillOpenIn } from './still-open';

beforeEach(() => void vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval', 'Date', 'performance'] }));
afterEach(() => void vi.useRealTimers());

/** Each as its kind, its operator, when it started and when it is due. */
async function openAfter(epic, ...steps) {
  const { store, recording: settle } = recordStore(epic);
  for (const step of steps) {
    if (typeof step === 'number') vi.advanceTimersByTime(step);
    else store.dispatch({ type: step });
  }
  const recording = await settle();
  const { operator } = reading(recording);
  return stillOpenIn(recording).map((work: any) =>
    [work.kind, operator(work.operator), recording.events.time(work.start), work.due].join(' ').trim(),
  );
}

test('lists the inners that run, oldest first, and not those inside them', async () => {
  const epic = (action$) =>
    action$.pipe(
      ofType('a'),
      mergeMap(() =>
        of(1).pipe(
          concatMap(() => NEVER),
          takeUntil(action$.pipe(ofType('stop'))),
        ),
      ),
    );
  expect(await openAfter(epic, 'a', 'stop', 10, 'a', 10, 'a')).toEqual([
    'inner mergeMap 10',
    'inner mergeMap 20',
  ]);
});

test('an interval has been open since it started, and is gone once it is cancelled', async () => {
  const epic = (action$) =>
    action$.pipe(
      ofType('poll'),
      switchMap(() => interval(100).pipe(takeUntil(action$.pipe(ofType('stop'))))),
      ignoreElements(),
    );
  expect(await openAfter(epic, 5, 'poll', 250)).toEqual(['inner switchMap 5', 'timer interval 5 305']);
  expect(await openAfter(epic, 'poll', 250, 'stop')).toEqual([]);
});

test("each timer has the name of the app's operator, until it fires", async () => {
  const delaying = (action$) => action$.pipe(ofType('a'), delay(100), ignoreElements());
  expect(await openAfter(delaying, 'a', 60, 'a', 20, 'a', 30)).toEqual([
    'timer delay 60 160',
    'timer delay 80 180',
  ]);
  const debouncing = (action$) => action$.pipe(ofType('a'), debounceTime(100), ignoreElements());
  expect(await openAfter(debouncing, 'a', 50)).toEqual(['timer debounceTime 0 100']);
  expect(await openAfter(debouncing, 'a', 150)).toEqual([]);
  const throttling = (action$) => action$.pipe(ofType('a'), throttleTime(100), ignoreElements());
  expect(await openAfter(throttling, 'a', 50)).toEqual(['timer throttleTime 0 100']);
});

test('a timer that its operator has cleared is not listed', async () => {
  const debouncing = (action$) =>
    action$.pipe(
      ofType('a'),
      debounce(() => timer(100)),
      ignoreElements(),
    );
  expect(await openAfter(debouncing, 'a', 50, 'a')).toEqual(['timer debounce 50 150']);
  const each = (action$) => action$.pipe(ofType('a'), timeout(100), ignoreElements());
  expect(await openAfter(each, 50, 'a')).toEqual(['timer timeout 50 150']);
  const first = (action$) => action$.pipe(ofType('a'), timeout({ first: 100 }), ignoreElements());
  expect(await openAfter(first, 50, 'a')).toEqual([]);
});
