// An app may have a second copy of RxJS 7, as when redux-observable brings its own. Nothing leads from that copy's
// operators to its Observable, so its `subscribe` may never be hooked. But each subscriber that it makes is added
// to the one that it feeds, and can be intercepted where it stands.
import { addHidden, removeHidden } from '../platform/built-ins';
import { INTERCEPTOR, NOTIFICATIONS, type Interceptor } from './facade';
import { subscriberPrototypeOf } from './subscribers';
import { relayStream, type Observer, type Stream, type Subscriber } from './types';

type OwnMethods = Observer & Pick<Subscriber, 'add'>;

const METHODS = [...NOTIFICATIONS, 'add'] as const;

/** Subscriber in each hooked copy, and each class derived from one. */
const hooked = new WeakSet<object>();
/** Subscribers that have been made, and have not shown yet whether a hooked `subscribe` gets them. */
const undecided = new WeakSet<object>();
let hasIntercepted = false;

export function noteHookedCopy(base: Stream): void {
  const subscriber = relayStream(base, () => {}).subscribe(() => {}) as Subscriber;
  hooked.add(baseClassOf(subscriber));
}

function baseClassOf(subscriber: object): object {
  return subscriberPrototypeOf(Object.getPrototypeOf(subscriber) as object).constructor;
}

/** Whether a teardown is a subscriber that an unhooked copy of RxJS 7 is in the middle of constructing. */
export function isNewUnhookedSubscriber(teardown: object): teardown is Subscriber {
  if (hooked.has(teardown.constructor) || !('isStopped' in teardown && 'initialTeardown' in teardown))
    return false;
  if (!hooked.has(baseClassOf(teardown))) return !('onFinalize' in teardown) && !(INTERCEPTOR in teardown);
  hooked.add(teardown.constructor);
  return false;
}

/**
 * Calls `open` on the subscriber's first use, which is at the latest when `subscribe` adds its teardown. `open` gets
 * the way to the subscriber's own methods.
 */
export function interceptInPlace(
  subscriber: Subscriber,
  open: (real: OwnMethods) => Interceptor | undefined,
): void {
  const methods = Object.getPrototypeOf(subscriber) as Subscriber;
  const real: OwnMethods = {
    add: (teardown) => methods.add.call(subscriber, teardown),
    next: (value) => methods.next.call(subscriber, value),
    error: (error) => methods.error.call(subscriber, error),
    complete: () => methods.complete.call(subscriber),
  };
  let target: Interceptor = real;
  const opened = (): Interceptor => {
    if (undecided.delete(subscriber)) {
      target = open(real) ?? real;
      if (target !== real) addHidden(subscriber, INTERCEPTOR, target);
    }
    return target;
  };
  hasIntercepted = true;
  undecided.add(subscriber);
  for (const name of NOTIFICATIONS) addHidden(subscriber, name, (value: unknown) => opened()[name](value));
  addHidden(subscriber, 'add', (teardown: unknown) => {
    const interceptor = opened();
    if (teardown) interceptor.adding?.(teardown);
    return real.add(teardown);
  });
}

/** A hooked `subscribe` has got this subscriber after all, and will watch it in the usual way. */
export function stopIntercepting(subscriber: Subscriber): void {
  if (!hasIntercepted || !undecided.delete(subscriber)) return;
  for (const name of METHODS) removeHidden(subscriber, name);
}
