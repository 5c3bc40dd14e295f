import { install } from '@sinonjs/fake-timers';
import fc from 'fast-check';
import { startStore } from './start-store';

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
export async function drive(libraries, makeRoot, script, note, inspect = (target) => target) {
  const { rx, produce } = libraries;
  const clock = install({
    now: 0,
    toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'Date'],
  });
  const unhandled = (error) => note(`unhandled ${error}`);
  if (rx.config) rx.config.onUnhandledError = unhandled;
  // RxJS 6 throws an unhandled error from a timer, and RxJS 5 to whoever sent the value.
  const advance = (ms) => clock.tickAsync(ms).catch(unhandled);
  let count = 0;
  const reducer = (state = 0, action) => {
    if (action.type.startsWith('@@')) return state;
    note(action, ++count);
    if (action.type !== 'A') return state;
    return produce
      ? produce({}, (draft) => void Object.assign(draft, { source: count, operator: count }))
      : count;
  };
  try {
    const { store } = startStore({ libraries, epic: makeRoot(), reducer }, inspect);
    for (const [wait, type] of [...script, [120, 'END']]) {
      if (wait > 0) await advance(wait);
      try {
        store.dispatch(type === 'END' ? { type } : { type, id: count + 1 });
      } catch (error) {
        unhandled(error);
      }
    }
    await advance(1);
    note(`${clock.countTimers()} timers left`);
  } catch (error) {
    note(`failed to start ${String(error)}`);
  } finally {
    clock.uninstall();
  }
}
