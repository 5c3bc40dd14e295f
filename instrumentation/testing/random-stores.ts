import fc from 'fast-check';
import { applyMiddleware, legacy_createStore as createStore } from 'redux';
import { vi } from 'vitest';
import { loadLibraries, loadRxjs6 } from './libraries';

export const VERSIONS = [
  ['RxJS 7', loadLibraries],
  ['RxJS 6', loadRxjs6],
] as const;

export const TYPES = ['A', 'B', 'C'];

/** Pairs of a wait and the type to dispatch after it. */
export const scripts = fc.array(fc.tuple(fc.constantFrom(0, 0, 1, 5, 10, 30), fc.constantFrom(...TYPES)), {
  minLength: 4,
  maxLength: 14,
});

/** A source, then operators that each have a number, an action type and a stream of their own to use. */
export function streams(sources: string[], operators: string[]) {
  const parameters = { n: fc.integer({ min: 1, max: 3 }), type: fc.constantFrom(...TYPES) };
  const stream = (depth) => {
    const others =
      depth === 0
        ? fc.record({ source: fc.constantFrom(...sources), ...parameters, steps: fc.constant([]) })
        : stream(depth - 1);
    return fc.record({
      source: depth === 2 ? fc.constant('actions') : fc.constantFrom(...sources),
      ...parameters,
      steps: fc.array(fc.record({ operator: fc.constantFrom(...operators), ...parameters, other: others }), {
        maxLength: depth + 1,
      }),
    });
  };
  return stream(2);
}

/** Runs a root epic under fake timers. `note` gets each action that the reducer takes, and each unhandled error. */
export async function drive({ rx, ro }, makeRoot, script, note, wrap = (middleware) => middleware) {
  vi.useFakeTimers({ now: 0 });
  rx.config.onUnhandledError = (error) => note(`unhandled ${error}`);
  // RxJS 6 throws an unhandled error from a timer.
  const advance = (ms) => vi.advanceTimersByTimeAsync(ms).catch((error) => note(`unhandled ${error}`));
  let count = 0;
  const reducer = (state = 0, action) => {
    if (action.type.startsWith('@@')) return state;
    note(action, ++count);
    return action.type === 'A' ? count : state;
  };
  try {
    const middleware = wrap(ro.createEpicMiddleware());
    const store = createStore(reducer, applyMiddleware(middleware));
    middleware.run(makeRoot());
    for (const [wait, type] of script) {
      if (wait > 0) await advance(wait);
      store.dispatch({ type, id: count + 1 });
    }
    await advance(120);
    store.dispatch({ type: 'END' });
    await advance(1);
    note(`${vi.getTimerCount()} timers left`);
  } finally {
    vi.clearAllTimers();
    vi.useRealTimers();
  }
}
