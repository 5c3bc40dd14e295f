// The tree of Subscribe events: each one's `subscription` is its consumer's.
import type { Recording } from '../model/recording';
import { Kind, Role, TimerStep, type EventId } from '../protocol';
import { enclosingSubscriptions } from './inners';

/** A poll that calls itself nests without end. */
const MAX_DEPTH = 64;
/** Between a timer's firing and its value lie only the events of setting it again. */
const MAX_TIMER_GAP = 2;

/** The Subscribe events that an event or a subscription lies in, innermost first. */
export function subscriptionsAround(recording: Recording, event: EventId): EventId[] {
  const around: EventId[] = [];
  for (const id of enclosingSubscriptions(recording, event)) if (around.push(id) === MAX_DEPTH) break;
  return around;
}

/** The inners among a subscription and those around it, RxJS's own too, innermost first. */
export function innersFrom(recording: Recording, subscription: EventId): EventId[] {
  return [subscription, ...subscriptionsAround(recording, subscription)].filter(
    (id) => recording.events.detail(id) === Role.Inner,
  );
}

/** The subscriptions of the operators that come after one in its own chain. */
export function downstreamOf({ events }: Recording, subscription: EventId): EventId[] {
  const after: EventId[] = [];
  for (let id = subscription; events.detail(id) === Role.Upstream && after.length < MAX_DEPTH;) {
    after.push((id = events.subscription(id)));
  }
  return after;
}

/** Whether a source emitted this value as an RxJS timer fired. */
export function isTick({ events, operators }: Recording, next: EventId): boolean {
  if (events.kind(next) !== Kind.Next || !operators.get(events.operator(next))?.source) return false;
  for (let id = next - 1; id >= next - MAX_TIMER_GAP && events.kind(id) === Kind.Timer; id--) {
    if (events.detail(id) === TimerStep.Fired) return events.subscription(id) === events.subscription(next);
  }
  return false;
}
