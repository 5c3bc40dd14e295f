import type { Family } from '../../recording/protocol';
import { sourceOf } from '../values/properties';
import { legacyTraits } from './traits-legacy';
import { modernTraits } from './traits-modern';
import type { Subscriber } from './types';

export type Flattening = 'merge' | 'switch' | 'exhaust';

/**
 * What the subscriber that an operator makes says about that operator. Names are no help, since RxJS 7 has none
 * and minifiers remove the rest. Each version of RxJS sits behind this interface.
 */
export interface Traits {
  /** How an operator treats the values that it gets from its source through this subscriber. */
  familyOf(subscriber: Subscriber): Family;
  /** The same, for a subscriber to an inner. `outer` is the operator's family so far. */
  flatteningOf(subscriber: Subscriber, outer: Family): Flattening | null;
  /** Whether an operator that holds values may give out several of them, one by one, when its source ends. */
  keepsTail(subscriber: Subscriber): boolean;
  /** Whether, of equal values that it holds, it would give out the newest. */
  prefersNewest(subscriber: Subscriber): boolean;
}

/** For the subscriber that RxJS makes round a plain function or observer: nothing is known. */
export const handMadeTraits: Traits = {
  familyOf: () => 'hold',
  flatteningOf: () => null,
  keepsTail: () => true,
  prefersNewest(subscriber) {
    const consumer = subscriber.destination as {
      partialObserver?: { next?: unknown };
      _next?: unknown;
    } | null;
    return sourceOf(consumer?.partialObserver?.next ?? consumer?._next).includes('clearTimeout');
  },
};

export function traitsOf(subscriber: Subscriber): Traits {
  if ('onFinalize' in subscriber) return modernTraits;
  const isLegacyOperator =
    '_unsubscribeAndRecycle' in subscriber &&
    !Object.hasOwn(Object.getPrototypeOf(subscriber) as object, '_unsubscribeAndRecycle');
  return isLegacyOperator ? legacyTraits : handMadeTraits;
}
