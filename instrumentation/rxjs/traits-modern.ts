import { sourceOf } from '../values/properties';
import type { Traits } from './traits';
import type { Subscriber } from './types';

const NEXT = 1;
const COMPLETE = 2;
const ERROR = 4;
const FINALIZE = 8;

/** Every RxJS 7 operator uses one class of subscriber; they differ in which handlers they give it. */
function handlersOf(subscriber: Subscriber): number {
  const defaults = Object.getPrototypeOf(subscriber) as Subscriber;
  return (
    (subscriber._next === defaults._next ? 0 : NEXT) |
    (subscriber._complete === defaults._complete ? 0 : COMPLETE) |
    (subscriber._error === defaults._error ? 0 : ERROR) |
    (subscriber.onFinalize ? FINALIZE : 0)
  );
}

/** `debounce` and `debounceTime` let go of two things at the end, a value and a timer. `takeLast` has only a list. */
function keepsOneValue(subscriber: Subscriber): boolean {
  return /=\s*[\w$]+\s*=\s*null/.test(sourceOf(subscriber.onFinalize));
}

export const modernTraits: Traits = {
  familyOf(subscriber) {
    const handlers = handlersOf(subscriber);
    // With nothing to do when its source completes, an operator has nothing waiting.
    if (!(handlers & COMPLETE) || !(handlers & NEXT)) return 'pass';
    // `observeOn` schedules all three kinds of notification.
    return handlers === (NEXT | COMPLETE | ERROR) ? 'fifo' : 'hold';
  },

  flatteningOf(subscriber, outer) {
    if (outer === 'merge' || outer === 'switch' || outer === 'exhaust') return outer;
    if (outer !== 'hold') return null;
    switch (handlersOf(subscriber)) {
      case NEXT | COMPLETE | FINALIZE:
        return 'merge';
      case COMPLETE:
        return 'exhaust';
      // The timers of `audit`, `throttle` and `debounce` look the same, until one lets a value go.
      case NEXT | COMPLETE:
        return 'switch';
      default:
        return null;
    }
  },

  keepsTail: (subscriber) => Boolean(subscriber.onFinalize) && !keepsOneValue(subscriber),
  prefersNewest: keepsOneValue,
};
