import { enclosingSubscriptions, openerOf } from './inners';
import { operatorsOf } from '../model/outline';
import { Kind, type EventId, type OperatorId } from '../protocol';
import type { Recording } from '../model/recording';

/** Concurrent inners share their lanes, so a lane may hold far more than this inner's events. */
const MAX_SCANNED_IN_LANE = 5000;

export interface InnerContents {
  /** Every event of its lanes, oldest first. */
  inside: EventId[];
  /** The values that it handed to its flattening operator. */
  values: EventId[];
  /** Call events, with those that made the inner. */
  calls: EventId[];
  /** The Subscribe events of the sources that were still open at its end, or are now. */
  waitingOn: EventId[];
  /** Its lanes held more events than were read. */
  truncated: boolean;
}

export function contentsOf(recording: Recording, inner: EventId): InnerContents {
  const { events } = recording;
  const end = events.end(inner) || events.next;
  const inside = [inner];
  let truncated = false;
  for (const lane of lanesFrom(recording, inner)) {
    const ids = recording.eventsOf(lane);
    const [from, to] = [ids.indexFrom(inner + 1), ids.indexFrom(end)];
    truncated ||= to - from > MAX_SCANNED_IN_LANE;
    for (let index = from; index < Math.min(to, from + MAX_SCANNED_IN_LANE); index++) {
      if (isInside(recording, ids.at(index), inner)) inside.push(ids.at(index));
    }
  }
  inside.sort((a, b) => a - b);

  const ofKind = (kind: Kind): EventId[] => inside.filter((id) => events.kind(id) === kind);
  const open = ofKind(Kind.Subscribe).filter((id) => wasOpenAtEnd(recording, id, inner));
  const consumers = new Set(open.map((id) => events.subscription(id)));
  return {
    inside,
    values: ofKind(Kind.Next).filter((id) => events.subscription(id) === inner),
    calls: [...callsThatMade(recording, inner), ...ofKind(Kind.Call)],
    waitingOn: open.filter((id) => !consumers.has(id)),
    truncated,
  };
}

/** An operator's id is above its consumer's, so these include all that lie under the flattening operator. */
function lanesFrom(recording: Recording, inner: EventId): OperatorId[] {
  const under = new Set([openerOf(recording, inner), recording.events.operator(inner)]);
  for (const { id, consumer } of operatorsOf(recording, recording.epicOf(inner))) {
    if (under.has(consumer)) under.add(id);
  }
  return [...under];
}

function isInside(recording: Recording, event: EventId, inner: EventId): boolean {
  for (const id of enclosingSubscriptions(recording, event)) if (id <= inner) return id === inner;
  return false;
}

function wasOpenAtEnd({ events }: Recording, subscription: EventId, inner: EventId): boolean {
  const end = events.end(subscription);
  return end === 0 || (events.end(inner) !== 0 && end >= events.end(inner));
}

/** In `switchMap((action) => api.search(action))` the call comes before the subscription. */
function callsThatMade(recording: Recording, inner: EventId): EventId[] {
  const { events } = recording;
  const siblings = events
    .effects(events.cause(inner))
    .filter((id) => id < inner && events.subscription(id) === events.subscription(inner));
  return siblings.filter((id) => events.kind(id) === Kind.Call);
}
