import { operatorLabel } from '../labels/names';
import { Kind, Link, type EventId } from '../protocol';
import type { Recording } from '../model/recording';

/** Recursion and long batches make ancestries without end; the nearest part is the useful one. */
const MAX_ANCESTORS = 5000;
const MAX_ACCUMULATED = 100;

/** These carry state from value to value, which nothing but their names gives away. */
const ACCUMULATORS = new Set(['scan', 'mergeScan', 'switchScan']);

/** The events that an event descends from, back to the actions behind it. */
function ancestorsOf(recording: Recording, event: EventId): Set<EventId> {
  const { events } = recording;
  const found = new Set([event]);
  const accumulated = new Set<EventId>();
  for (const id of found) {
    if (found.size > MAX_ANCESTORS) break;
    if (id !== event && events.kind(id) === Kind.Action) continue;
    const earlier = accumulated.has(id) ? [] : earlierAccumulations(recording, id);
    for (const parent of earlier) accumulated.add(parent);
    const linked = recording.linksOf(id).map((link) => link.event);
    for (const parent of [events.cause(id), ...linked, ...earlier]) if (events.has(parent)) found.add(parent);
  }
  found.delete(event);
  return found;
}

function earlierAccumulations(recording: Recording, id: EventId): EventId[] {
  const { events } = recording;
  const operator = events.operator(id);
  if (events.kind(id) !== Kind.Next || !ACCUMULATORS.has(operatorLabel(recording, operator).name)) return [];
  const lane = recording.eventsOf(operator);
  const from = lane.indexFrom(id) - 1;
  const earlier: EventId[] = [];
  for (let index = from; index >= 0 && index > from - MAX_ACCUMULATED; index--) {
    const other = lane.at(index);
    if (events.kind(other) === Kind.Next && events.subscription(other) === events.subscription(id)) {
      earlier.push(other);
    }
  }
  return earlier;
}

/** The actions that an event descends from besides its trigger, oldest first. */
export function contributorsOf(recording: Recording, event: EventId): EventId[] {
  const { events } = recording;
  return [...ancestorsOf(recording, event)]
    .filter((id) => events.kind(id) === Kind.Action && id !== events.trigger(event))
    .toSorted((a, b) => a - b);
}

/** The newest action that an event descends from; an action is its own. */
function newestAction({ events }: Recording, id: EventId): EventId {
  return events.kind(id) === Kind.Action ? id : events.trigger(id);
}

/**
 * An error is recorded again at each operator that it passes, each time with the cause that it had where it was
 * raised. Given one of those repeats, this finds the first event; it gives 0 for any other event.
 */
export function raisingOf(recording: Recording, id: EventId): EventId {
  const { events } = recording;
  if (events.kind(id) !== Kind.Error || events.by(id) === events.operator(id)) return 0;
  const lane = recording.eventsOf(events.by(id));
  const from = lane.indexFrom(id) - 1;
  for (let index = from; index >= 0 && index > from - MAX_ANCESTORS; index--) {
    const other = lane.at(index);
    if (events.kind(other) === Kind.Error && events.cause(other) === events.cause(id)) return other;
  }
  return 0;
}

/** The events from an event's trigger to the event itself. With no trigger, the path starts at the source. */
export function pathFromTrigger(recording: Recording, event: EventId): EventId[] {
  const { events } = recording;
  const trigger = events.trigger(event);
  const path = [event];
  for (let id = event; id !== trigger && path.length < MAX_ANCESTORS; path.push(id)) {
    const joined = recording.linksOf(id).filter(({ link }) => link === Link.Joined);
    const parents = [raisingOf(recording, id), events.cause(id), ...joined.map((link) => link.event)];
    id = parents.find((parent) => events.has(parent) && newestAction(recording, parent) === trigger) ?? 0;
    if (!id) break;
  }
  return path.toReversed();
}

/** Whether this event's cause is a guess: an unknown operator held the value, or it is an epic's late dispatch. */
export function isGuess(recording: Recording, event: EventId): boolean {
  return recording.linksOf(event).some(({ link }) => link === Link.Guess);
}

/** Whether any step between an event and its trigger is a guess. */
export function triggerIsGuess(recording: Recording, event: EventId): boolean {
  const trigger = recording.events.trigger(event);
  return pathFromTrigger(recording, event).some((id) => id !== trigger && isGuess(recording, id));
}
