import { takenThrough } from '../model/arrivals';
import { operatorsOf, outputChains } from '../model/outline';
import { type EpicId, type EventId, type OperatorId } from '../protocol';
import type { Recording } from '../model/recording';

/** A name lists all but the last of these, which only shows that there are more. */
export const MAX_TYPES = 3;

/** The action types that each epic was seen to let in. It outlasts the events, so that names hold still. */
export class AcceptedTypes {
  private readonly types = new Map<EpicId, Set<string>>();
  private readonly readUpTo = new Map<OperatorId, EventId>();

  constructor(private readonly recording: Recording) {}

  of(epic: EpicId): string[] {
    const { events, actions } = this.recording;
    const types = this.types.get(epic) ?? new Set();
    this.types.set(epic, types);
    for (const gate of this.gatesOf(epic)) {
      const list = this.recording.eventsOf(gate);
      let index = list.indexFrom(this.readUpTo.get(gate) ?? 0);
      for (; index < list.length && types.size < MAX_TYPES; index++) {
        const event = list.at(index);
        const action = takenThrough(this.recording, event) && actions.get(events.cause(event));
        if (action) types.add(action.type);
      }
      this.readUpTo.set(gate, events.next);
    }
    return [...types];
  }

  /** The operators straight after `action$`. The outer chain's alone if it has one: the rest are notifiers. */
  private gatesOf(epic: EpicId): OperatorId[] {
    const head = outputChains(this.recording, epic).at(-1)?.operators[0];
    const heads = head?.source === 'action$' ? [head] : operatorsOf(this.recording, epic);
    return heads.filter(({ source }) => source === 'action$').map(({ consumer }) => consumer);
  }
}
