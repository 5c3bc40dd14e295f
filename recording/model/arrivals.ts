// `action$` and `state$` have no events of their own. That an action reached an epic shows only in what the
// operator behind one of them did with it.
import { Fate, Kind, Role, type EventId, type OperatorId } from '../protocol';
import { perStructure } from './per-structure';
import type { Recording } from './recording';

export type Feed = 'action$' | 'state$';

const feedsByConsumer = perStructure(({ operators }) => {
  const feeds = { action$: new Map<OperatorId, OperatorId>(), state$: new Map<OperatorId, OperatorId>() };
  for (const { id, source, consumer } of operators.values()) {
    if (source === 'action$' || source === 'state$') feeds[source].set(consumer, id);
  }
  return feeds;
});

/** The lane of `action$` or `state$` that an operator subscribes to; 0 if it has none. */
export function feedOf(recording: Recording, operator: OperatorId, feed: Feed): OperatorId {
  return feedsByConsumer(recording)[feed].get(operator) ?? 0;
}

/** The operator that was handling an event's cause; 0 for an event that no operator makes of a value. */
export function receiverOf({ events, operators }: Recording, event: EventId): OperatorId {
  const kind = events.kind(event);
  if (kind === Kind.Action) return 0;
  if (kind === Kind.Subscribe)
    return events.detail(event) === Role.Inner ? (operators.get(events.operator(event))?.consumer ?? 0) : 0;
  const isEnding = kind === Kind.Unsubscribe || kind === Kind.Complete || kind === Kind.Error;
  return isEnding ? events.by(event) : events.operator(event);
}

/**
 * If an event shows that an epic took the action that is its cause, the lane that the action came by; else 0. An
 * action is taken when the first operator passes it on, opens an inner for it, makes it wait, or fails on it.
 */
export function takenThrough(recording: Recording, event: EventId, feed: Feed = 'action$'): OperatorId {
  const { events } = recording;
  if (events.kind(events.cause(event)) !== Kind.Action) return 0;
  const kind = events.kind(event);
  const isTaking =
    kind === Kind.Next ||
    kind === Kind.Subscribe ||
    kind === Kind.Error ||
    (kind === Kind.Fate && events.detail(event) !== Fate.Filtered);
  return isTaking ? feedOf(recording, receiverOf(recording, event), feed) : 0;
}
