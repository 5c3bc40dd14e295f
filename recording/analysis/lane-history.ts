import type { Recording } from '../model/recording';
import type { EventId, Kind, OperatorId } from '../protocol';

/** The newest event of a lane that is of one of these kinds; 0 for none. */
export function lastOfKind(recording: Recording, lane: OperatorId, ...kinds: Kind[]): EventId {
  return lastOfKindBefore(recording, lane, recording.events.next, ...kinds);
}

export function lastOfKindBefore(
  recording: Recording,
  lane: OperatorId,
  before: EventId,
  ...kinds: Kind[]
): EventId {
  const list = recording.eventsOf(lane);
  for (let index = list.indexFrom(before) - 1; index >= 0; index--) {
    if (kinds.includes(recording.events.kind(list.at(index)))) return list.at(index);
  }
  return 0;
}
