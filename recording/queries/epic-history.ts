import { outputChains } from '../outline';
import type { EpicId, EventId } from '../protocol';
import { Kind } from '../protocol';
import type { Recording } from '../recording';
import { flowCountsOf } from './flow-counts';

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

/** The latest action of each type, newest first: a list in which a noisy type cannot bury the others. */
export function latestOfEachType(recording: Recording): EventId[] {
  return [...flowCountsOf(recording).types.values()]
    .map(({ latest }) => latest)
    .filter((id) => recording.events.has(id))
    .toSorted((a, b) => b - a);
}
