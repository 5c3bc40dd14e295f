import { isAppInner } from '../analysis/inners';
import { fateOf } from '../analysis/fates';
import { chainsUnder } from '../model/outline';
import { Kind, type EventId, type OperatorId } from '../protocol';
import type { Recording } from '../model/recording';

const MAX_SCANNED = 20_000;

/** One value's way through an operator. */
export interface Passage {
  /** The event that carried the value in; 0 for a source, which has no input. */
  input: EventId;
  /** A Next, an Error, an inner that it opened, or the Fate of a value that has not come out. */
  output: EventId;
}

/** The value that went into the operator of a Next, an Error, a Fate or an inner; 0 where none did. */
export function inputOf(recording: Recording, event: EventId): EventId {
  const { events } = recording;
  const cause = events.cause(event);
  const kind = events.kind(cause);
  const isSource = recording.operators.get(events.operator(event))?.source !== undefined;
  if (isSource && events.kind(event) !== Kind.Subscribe) return 0;
  return kind === Kind.Next || kind === Kind.Action || kind === Kind.Error ? cause : 0;
}

/** An operator's latest inputs beside what became of them, newest first. */
export function trafficOf(
  recording: Recording,
  operator: OperatorId,
  limit: number,
): { passages: Passage[]; more: boolean } {
  const { events } = recording;
  const isOutput = (id: EventId): boolean =>
    events.kind(id) === Kind.Next ||
    events.kind(id) === Kind.Error ||
    (events.kind(id) === Kind.Fate && fateOf(recording, id).fate !== 'released');
  const latest = (lane: OperatorId, wanted: (id: EventId) => boolean): EventId[] => {
    const ids = recording.eventsOf(lane);
    const found: EventId[] = [];
    const oldest = Math.max(0, ids.length - MAX_SCANNED);
    for (let index = ids.length - 1; index >= oldest && found.length <= limit; index--) {
      if (wanted(ids.at(index))) found.push(ids.at(index));
    }
    return found;
  };

  const inners = chainsUnder(recording, operator).flatMap(({ operators }) =>
    latest(operators.at(-1)!.id, (id) => isAppInner(recording, id)),
  );
  const outputs = [...latest(operator, isOutput), ...inners].toSorted((a, b) => b - a);
  return {
    passages: outputs.slice(0, limit).map((output) => ({ input: inputOf(recording, output), output })),
    more: outputs.length > limit,
  };
}
