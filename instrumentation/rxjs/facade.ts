import { Aside, liftAt } from './stepping-aside';
import { classOf } from './subscribers';
import type { Observer, Subscriber } from './types';

/** Gets a subscription's notifications, and must pass each of them on. */
export interface Interceptor extends Observer {
  /** The producer is adding a teardown. Each subscriber that an operator makes is added to the one that it feeds. */
  adding?(teardown: object): void;
  /** Asked while Epicscope is stepping aside: who is to get notifications in its place, if anyone. */
  detour?(): Observer | undefined;
}

export const INTERCEPTOR = Symbol('epicscope.interceptor');
const REAL = Symbol('epicscope.subscriber');

interface Facade extends Subscriber {
  [INTERCEPTOR]: Interceptor;
  [REAL]: Subscriber;
}

type FacadeClass = new (real: Subscriber, interceptor: Interceptor) => Facade;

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
export const NOTIFICATIONS = ['next', 'error', 'complete'] as const;

const classes = new WeakMap<object, FacadeClass>();

/**
 * A stand-in for `subscriber` that sends notifications to `interceptor`, and all else to the subscriber itself. A real
 * Subscriber in between would gather teardowns into a list of its own, and so change the order that they run in.
 */
export function createFacade(subscriber: Subscriber, interceptor: Interceptor): Subscriber {
  const real = (subscriber as Partial<Facade>)[REAL] ?? subscriber;
  const { base } = classOf(real);
  let StandIn = classes.get(base);
  if (!StandIn) classes.set(base, (StandIn = defineFacade(base)));
  return new StandIn(real, interceptor);
}

/** The interceptor that a subscriber's notifications end up at, if one is within so many steps. */
export function interceptorBehind(observer: unknown, steps: number): Interceptor | undefined {
  let link = observer as Subscriber | null | undefined;
  for (
    let step = 0;
    step < steps && typeof link === 'object' && link !== null && 'isStopped' in link;
    step++
  ) {
    const interceptor = link[INTERCEPTOR] as Interceptor | undefined;
    if (interceptor) return interceptor;
    // RxJS 5 and 6 reach their operator by `parent`, and a subscriber of another copy by `_context`.
    link = (link.parent ?? link._context ?? link.destination) as Subscriber | null | undefined;
  }
  return undefined;
}

/** RxJS tells its own subscribers by `instanceof`, so a facade inherits from the same copy's Subscriber. */
function defineFacade(base: object): FacadeClass {
  class StandIn {
    declare [INTERCEPTOR]: Interceptor;
    declare [REAL]: Subscriber;

    constructor(real: Subscriber, interceptor: Interceptor) {
      this[REAL] = real;
      this[INTERCEPTOR] = interceptor;
    }
    next(value: unknown): void {
      this[INTERCEPTOR].next(value);
    }
    error(error: unknown): void {
      this[INTERCEPTOR].error(error);
    }
    complete(): void {
      this[INTERCEPTOR].complete();
    }
    add(teardown: unknown): unknown {
      // A producer may return its subscriber as its teardown, which RxJS ignores.
      if (teardown === this) return this[REAL].add(this[REAL]);
      if (teardown) this[INTERCEPTOR].adding?.(teardown);
      return this[REAL].add(teardown);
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
  for (const name of NOTIFICATIONS) bypassWhenAside(StandIn.prototype, name);
  return StandIn as unknown as FacadeClass;
}

/** A bound function takes no room on the stack. */
function bypassWhenAside(prototype: object, name: keyof Observer): void {
  const method = Object.getOwnPropertyDescriptor(prototype, name)!;
  function get(this: Facade): unknown {
    const detour = this[INTERCEPTOR].detour?.();
    return detour ? detour[name].bind(detour) : method.value;
  }
  let isLifted = false;
  const swap = (lifts: boolean) => (): void => {
    if (isLifted !== lifts) Object.defineProperty(prototype, name, lifts ? { get } : method);
    isLifted = lifts;
  };
  liftAt(Aside.All, { lift: swap(true), apply: swap(false) });
}
