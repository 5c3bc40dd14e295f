import { getOrAdd } from '../model/get-or-add';
import type { EventId, OperatorId } from '../protocol';

const KEPT_IN_A_LANE = 8;

/** A few events of each lane, for a rule that can judge them only once the lane has its label. */
export class Recent {
  private readonly byLane = new Map<OperatorId, EventId[]>();

  /** The first stays, so that a finding does not go away as others follow. */
  add(lane: OperatorId, event: EventId): void {
    const events = getOrAdd(this.byLane, lane, () => []);
    if (events.push(event) > KEPT_IN_A_LANE) events.splice(1, 1);
  }

  eventsOf(concerns: (lane: OperatorId) => boolean): EventId[] {
    return [...this.byLane].flatMap(([lane, events]) => (concerns(lane) ? events : []));
  }
}
