import type { Observer, Subscriber } from './types';

/** Gets a subscription's notifications, and must pass each of them on. */
export interface Tap extends Observer {
  /** The producer has added a teardown that is a function. */
  addedFunction?(): void;
}

export const TAP = Symbol('epicscope.tap');
const REAL = Symbol('epicscope.subscriber');

export interface Facade extends Subscriber {
  [TAP]: Tap;
  [REAL]: Subscriber;
}

type FacadeClass = new (real: Subscriber, tap: Tap) => Facade;

/** The fields of Subscription and Subscriber in RxJS 5, 6 and 7. */
const FIELDS = [
  'closed',
  'isStopped',
  'destination',
  'syncErrorThrowable',
  'syncErrorThrown',
  'syncErrorValue',
  '_parent',
  '_parents',
  '_parentOrParents',
  '_parentage',
  '_subscriptions',
  '_finalizers',
];

const classes = new WeakMap<object, FacadeClass>();

/**
 * A stand-in for `subscriber` that sends notifications to `tap`, and all else to the subscriber itself. A real
 * Subscriber in between would gather teardowns into a list of its own, and so change the order that they run in.
 */
export function createFacade(subscriber: Subscriber, tap: Tap): Facade {
  const real = (subscriber as Partial<Facade>)[REAL] ?? subscriber;
  const prototype = Object.getPrototypeOf(real) as object;
  let StandIn = classes.get(prototype);
  if (!StandIn) {
    const base = subscriberPrototypeOf(prototype);
    StandIn = classes.get(base) ?? defineFacade(base);
    classes.set(base, StandIn).set(prototype, StandIn);
  }
  return new StandIn(real, tap);
}

/** RxJS tells its own subscribers by `instanceof`, so a facade inherits from the same copy's Subscriber. */
export function subscriberPrototypeOf(prototype: object): object {
  const parent = Object.getPrototypeOf(prototype) as object | null;
  return parent && 'next' in parent ? subscriberPrototypeOf(parent) : prototype;
}

function defineFacade(base: object): FacadeClass {
  class StandIn {
    declare [TAP]: Tap;
    declare [REAL]: Subscriber;

    constructor(real: Subscriber, tap: Tap) {
      this[REAL] = real;
      this[TAP] = tap;
    }
    next(value: unknown): void {
      this[TAP].next(value);
    }
    error(error: unknown): void {
      this[TAP].error(error);
    }
    complete(): void {
      this[TAP].complete();
    }
    add(teardown: unknown): unknown {
      if (typeof teardown === 'function') this[TAP].addedFunction?.();
      // A producer may return its subscriber as its teardown, which RxJS ignores.
      return this[REAL].add(teardown === this ? this[REAL] : teardown);
    }
    remove(teardown: unknown): void {
      this[REAL].remove(teardown);
    }
    unsubscribe(): void {
      this[REAL].unsubscribe();
    }
  }
  Object.setPrototypeOf(StandIn.prototype, base);
  for (const field of FIELDS) {
    Object.defineProperty(StandIn.prototype, field, {
      get(this: Facade): unknown {
        return this[REAL][field];
      },
      set(this: Facade, value: unknown) {
        this[REAL][field] = value;
      },
    });
  }
  return StandIn as unknown as FacadeClass;
}
