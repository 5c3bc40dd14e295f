import { createRequire } from 'node:module';
import { join } from 'node:path';
import { inspectEpics } from 'epicscope';
import { createRecorder } from 'epicscope/recorder';
import { vi } from 'vitest';
import { PROJECT } from './workspace';

export const EPICS_FILE = join(PROJECT, 'epics.mjs');
export const epics = await import(EPICS_FILE);

const require = createRequire(EPICS_FILE);
const { applyMiddleware, createStore } = require('redux');
const { combineEpics, createEpicMiddleware } = require('redux-observable');
const { catchError, defer, map, mergeMap, Observable, of, Subject, throwError, timer } = require('rxjs');

const INITIAL_STATE = { auth: { token: 'abc', name: 'Ada' }, count: 0, draft: { text: '' }, seen: 0 };

function reducer(state = INITIAL_STATE, { type, text, patch }) {
  if (type === 'increment') return { ...state, count: state.count + 1 };
  if (type === 'edit') return { ...state, draft: { text } };
  if (type === 'patch') return { ...state, ...patch };
  return type.startsWith('@@') ? state : { ...state, seen: state.seen + 1 };
}

const latencyOf = (query) => (query === 'slow' ? 150 : 25);

function answerTo(query) {
  if (query === 'bad') throw new epics.HttpError('unavailable');
  return [query];
}

function createDependencies() {
  let attempts = 0;
  const stored = new Map([['known', 'value']]);
  return {
    api: {
      // Each way of making a stream leaves different events inside the dependency.
      get: (query) =>
        query.length % 2
          ? timer(latencyOf(query)).pipe(map(() => answerTo(query)))
          : new Observable((observer) => {
              const timeout = setTimeout(
                () => (observer.next([query]), observer.complete()),
                latencyOf(query),
              );
              return () => clearTimeout(timeout);
            }),
      flaky: () =>
        defer(() =>
          timer(10).pipe(
            mergeMap(() => (++attempts % 3 ? throwError(() => new Error(`attempt ${attempts}`)) : of('ok'))),
          ),
        ),
      cached: () => of('cached'),
      fetch: (query) => new Promise((resolve) => setTimeout(resolve, latencyOf(query), query)).then(answerTo),
      now: async (query) => query,
    },
    socket$: new Subject(),
    config: { pageSize: 20 },
    storage: {
      setItem: (key, value) => void stored.set(key, value),
      getItem: (key) => stored.get(key) ?? JSON.parse('{'),
    },
  };
}

/** Plays a script to a real store. A step is an action, a type, a wait in milliseconds or a function. */
export async function record(name, script, options = {}) {
  const recorder = createRecorder();
  const dependencies = createDependencies();
  const middleware = inspectEpics(createEpicMiddleware({ dependencies }), {
    transport: recorder,
    recordDependencies: true,
    ...options,
  });
  const store = createStore(reducer, applyMiddleware(middleware));
  // An error that leaves the root epic would be thrown from a timer.
  const root = combineEpics(epics.pingEpic, ...(name === 'pingEpic' ? [] : [epics[name]]));
  middleware.run((...args) => root(...args).pipe(catchError(() => of())));
  for (const step of script) {
    if (typeof step === 'function') step(dependencies);
    else if (typeof step !== 'number') store.dispatch(typeof step === 'string' ? { type: step } : step);
    else if (vi.isFakeTimers()) await vi.advanceTimersByTimeAsync(step);
    else await new Promise((resolve) => setTimeout(resolve, step));
  }
  return recorder;
}
