import { consumerOf, watchSubscription } from '../tracking/subscribe';
import { subscriberPrototypeOf } from './facade';
import { hookCopyOf, isHooked, unhookedSubscribeOf } from './hooks';
import { isStream, type Stream, type Subscriber } from './types';

/** How many values may go into a strange copy's operators before the search for that copy is given up. */
const MAX_ATTEMPTS = 200;
const FIELDS = ['source', 'operator'];

/** For each copy's Subscriber: how many more attempts to find its Observable are left. None for a hooked copy. */
const attemptsLeft = new WeakMap<object, number>();

export function noteHookedCopy(base: Stream): void {
  const probe = Object.create(base, { operator: { value: { call() {} } } }) as Stream;
  attemptsLeft.set(subscriberPrototypeOf(probe.subscribe(() => {}) as Subscriber), 0);
}

export function isOfUnhookedCopy(subscriber: Subscriber): boolean {
  return attemptsLeft.get(subscriberPrototypeOf(subscriber)) !== 0;
}

/**
 * An operator from a second copy of RxJS 7 keeps its inners to itself, and nothing leads from it to that copy's
 * Observable. But `lift` sets `source`, and `subscribe` reads `operator`, on streams that have neither, so both
 * reach Object.prototype. It is watched only while such an operator handles a value, until the copy is found.
 */
export function whileSeekingCopy(subscriber: Subscriber, work: () => void): void {
  const copy = subscriberPrototypeOf(subscriber);
  const attempts = attemptsLeft.get(copy) ?? MAX_ATTEMPTS;
  if (attempts === 0 || FIELDS.some((field) => field in Object.prototype)) return work();
  attemptsLeft.set(copy, attempts - 1);

  const stop = (): void => FIELDS.forEach((field) => Reflect.deleteProperty(Object.prototype, field));
  const found = (candidate: unknown): candidate is Stream => {
    if (!isStream(candidate) || isHooked(candidate)) return false;
    stop();
    hookCopyOf(candidate);
    return isHooked(candidate);
  };
  for (const field of FIELDS) {
    Reflect.defineProperty(Object.prototype, field, {
      configurable: true,
      get(this: unknown): unknown {
        return field === 'operator' && found(this) ? resumeWatched(this) : undefined;
      },
      set(this: object, value: unknown) {
        Reflect.defineProperty(this, field, { value, writable: true, enumerable: true, configurable: true });
        found(this);
      },
    });
  }
  try {
    work();
  } finally {
    stop();
  }
}

/** The unhooked `subscribe` is running already, and will hand its subscriber to this operator. */
function resumeWatched(stream: Stream): object {
  return {
    call(subscriber: Subscriber): void {
      const consumer = consumerOf(subscriber);
      if (consumer) watchSubscription(stream, subscriber, consumer, unhookedSubscribeOf(stream));
      else stream.subscribe(subscriber);
    },
  };
}
