import { combineEpics, ofType } from 'redux-observable';
import {
  catchError,
  debounceTime,
  delay,
  interval,
  map,
  Observable,
  of,
  Subject,
  switchMap,
  take,
} from 'rxjs';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { reading } from '../../instrumentation/testing/reading';
import { recordStore } from '../../instrumentation/testing/record';
import { storyOf } from './story';

beforeEach(() => void vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval', 'Date', 'performance'] }));
afterEach(() => void vi.useRealTimers());

const search = (action$) =>
  action$.pipe(
    ofType('typed'),
    debounceTime(300),
    switchMap(() => of({ type: 'found' }).pipe(delay(400))),
  );
const toast = (action$) =>
  action$.pipe(
    ofType('found'),
    map(() => ({ type: 'toast' })),
  );

async function searched() {
  const { store, recording } = recordStore(combineEpics(search, toast));
  store.dispatch({ type: 'typed' });
  vi.advanceTimersByTime(700);
  return recording();
}

test('goes back through operators and epics to the first action, with the time at each step', async () => {
  const recording = await searched();
  const { action, epic, operator } = reading(recording);
  const { hops, more } = storyOf(recording, action('toast'), 10);
  expect(more).toBe(false);
  expect(hops).toMatchObject([
    { epic: epic('toast'), trigger: action('found'), guess: false },
    { epic: epic('search'), trigger: action('typed'), guess: false },
  ]);
  expect(hops[1].steps.map((step) => `${operator(step.operator)} ${step.elapsed}`)).toEqual([
    'ofType 0',
    'debounceTime 300',
    'switchMap 0',
    'of 0',
    'delay 400',
    'switchMap 0',
  ]);
});

test('stops at the limit, and has nothing to say of an external action', async () => {
  const recording = await searched();
  const { action } = reading(recording);
  expect(storyOf(recording, action('toast'), 1)).toMatchObject({ hops: { length: 1 }, more: true });
  expect(storyOf(recording, action('typed'), 10)).toEqual({ hops: [], more: false });
});

test('names the source where no action is behind an output', async () => {
  const clock = () =>
    interval(1000).pipe(
      take(1),
      map(() => ({ type: 'tick' })),
    );
  const { recording: settle } = recordStore(clock);
  vi.advanceTimersByTime(1000);
  const recording = await settle();
  const { action, operator } = reading(recording);
  const [hop] = storyOf(recording, action('tick'), 10).hops;
  expect([hop.trigger, operator(hop.source)]).toEqual([0, 'interval']);
});

test('marks the step that is a guess', async () => {
  const waiting: (() => void)[] = [];
  const hold = (source) =>
    new Observable((subscriber) =>
      source.subscribe(() => waiting.push(() => subscriber.next({ type: 'out' }))),
    );
  const { store, recording: settle } = recordStore((action$) => action$.pipe(ofType('in'), hold));
  store.dispatch({ type: 'in' });
  store.dispatch({ type: 'in' });
  waiting[0]();
  const recording = await settle();
  const { action, operator } = reading(recording);
  const [hop] = storyOf(recording, action('out'), 10).hops;
  expect(hop.guess).toBe(true);
  expect(hop.steps.filter((step) => step.guess).map((step) => operator(step.operator))).toEqual(['hold']);
});

test('follows an error into its fallback, and keeps a trigger that is no longer held', async () => {
  const request = new Subject();
  const { store, recording: settle } = recordStore((action$) =>
    action$.pipe(
      ofType('load'),
      switchMap(() => request.pipe(catchError(() => of({ type: 'failed' })))),
    ),
  );
  store.dispatch({ type: 'load' });
  const recording = await settle();
  const load = reading(recording).action('load');
  recording.clear();
  request.error(new Error('offline'));
  await settle();
  const { action, operator } = reading(recording);
  const { hops } = storyOf(recording, action('failed'), 10);
  expect(hops).toMatchObject([{ trigger: load, source: 0 }]);
  expect(hops[0].steps.map((step) => operator(step.operator))).toContain('catchError');
});

test('puts an error, and the wait for it, on the source that raised it', async () => {
  const request = new Subject();
  const { store, recording: settle } = recordStore((action$) =>
    action$.pipe(
      ofType('load'),
      switchMap(() =>
        request.pipe(
          take(1),
          map(() => ({ type: 'loaded' })),
          catchError(() => of({ type: 'failed' })),
        ),
      ),
    ),
  );
  store.dispatch({ type: 'load' });
  vi.advanceTimersByTime(250);
  request.error(new Error('503'));
  const recording = await settle();
  const { action, operator } = reading(recording);
  const [{ steps }] = storyOf(recording, action('failed'), 10).hops;
  expect(steps.map((step) => `${operator(step.operator)} ${step.elapsed}`)).toEqual([
    'ofType 0',
    'switchMap 0',
    'request 250',
    'catchError 0',
    'switchMap 0',
  ]);
});
