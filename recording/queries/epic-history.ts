import { operatorsOf, outputChains } from '../model/outline';
import { Kind, type EpicId, type EventId } from '../protocol';
import type { Recording } from '../model/recording';
import { flowCountsOf } from './flow-counts';

/** Between an error and what it brings down, its lane sees only other subscriptions end. */
const MAX_LOOKBACK = 1000;
const FEW_TYPES = 4;

/** The event with which an epic last ended; 0 while it runs, or if that event was dropped. */
export function endingOf(recording: Recording, epic: EpicId): EventId {
  if (recording.epics.get(epic)?.status === 'running') return 0;
  const endings = outputChains(recording, epic).map(({ operators }) => {
    const lane = recording.eventsOf(operators.at(-1)!.id);
    for (let index = lane.length - 1; index >= 0; index--) {
      const kind = recording.events.kind(lane.at(index));
      if (kind === Kind.Error || kind === Kind.Complete || kind === Kind.Unsubscribe) return lane.at(index);
    }
    return 0;
  });
  return Math.max(0, ...endings);
}

/**
 * Given an event of an epic's first operator: whether that operator, like a logger's `tap`, has so far had an
 * event for every action. With few types about, an `ofType` may do so too, and is not taken for one.
 */
export function takesEveryAction(recording: Recording, event: EventId): boolean {
  const earlierInLane = recording.eventsOf(recording.events.operator(event)).indexFrom(event);
  const earlierActions = recording.actions.ids.indexFrom(recording.events.cause(event));
  return (
    earlierActions >= FEW_TYPES &&
    earlierInLane >= earlierActions &&
    flowCountsOf(recording).types.size > FEW_TYPES
  );
}

/** The action types that have ever got past an epic's first operator. */
export function typesLetIn(recording: Recording, epic: EpicId): Set<string> {
  const { taken, opened } = flowCountsOf(recording);
  return new Set(
    operatorsOf(recording, epic).flatMap(({ id }) => [
      ...(taken.get(id)?.keys() ?? []),
      ...(opened.get(id)?.keys() ?? []),
    ]),
  );
}

/**
 * The latest action of each type, so that a noisy type cannot bury the others. Types that the epic has ever let
 * in come first, and each part is newest first.
 */
export function latestOfEachType(recording: Recording, epic: EpicId): EventId[] {
  const { types } = flowCountsOf(recording);
  const letIn = typesLetIn(recording, epic);
  return [...types]
    .filter(([, { latest }]) => recording.events.has(latest))
    .toSorted(
      ([typeA, a], [typeB, b]) => Number(letIn.has(typeB)) - Number(letIn.has(typeA)) || b.latest - a.latest,
    )
    .map(([, { latest }]) => latest);
}

/** The Error event that brought down a subscription elsewhere, given that subscription's ending; 0 if not held. */
export function errorBehind(recording: Recording, end: EventId): EventId {
  const lane = recording.eventsOf(recording.events.by(end));
  const from = lane.indexFrom(end) - 1;
  for (let index = from; index >= 0 && index > from - MAX_LOOKBACK; index--) {
    if (recording.events.kind(lane.at(index)) === Kind.Error) return lane.at(index);
  }
  return 0;
}
