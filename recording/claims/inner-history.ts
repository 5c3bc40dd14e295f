import { openerOf, statusOf } from '../analysis/inners';
import { chainsUnder } from '../model/outline';
import { Kind, Role, type EventId, type Milliseconds, type OperatorId } from '../protocol';
import type { Recording } from '../model/recording';

/** Cancelling an inner does not stop its promise, which is taken to be over after this long. */
const CANCELLED_WORK_LASTS: Milliseconds = 60_000;

/** An inner whose work may still be going on. */
export interface Suspect {
  inner: EventId;
  /** It is thought to have dispatched from this call site already. */
  hasDispatched: boolean;
}

/** The inners of one operator, as the dispatches from one call site find them. It reads each event once. */
export class InnerHistory {
  /** Oldest first. */
  suspects: Suspect[] = [];
  newest: EventId = 0;
  /** The newest inner that ran to its end. */
  lastFinished: EventId = 0;
  /** Whether its inners have not all had the same trigger. */
  hasSeveralTriggers = false;
  private readUpTo: EventId = 0;

  constructor(
    private readonly recording: Recording,
    private readonly operator: OperatorId,
  ) {}

  /** Brings it up to the moment of a dispatch, which must be no earlier than the last. */
  advanceTo(action: EventId): void {
    const { recording } = this;
    const { events } = recording;
    for (const inner of this.openedBefore(action)) {
      this.hasSeveralTriggers ||= this.newest !== 0 && events.trigger(this.newest) !== events.trigger(inner);
      this.newest = inner;
      this.suspects.push({ inner, hasDispatched: false });
    }
    const hasFinished = (inner: EventId): boolean =>
      !isOpenAt(recording, inner, action) && statusOf(recording, inner) !== 'cancelled';
    const finished = this.suspects.findLast(({ inner }) => hasFinished(inner));
    this.lastFinished = Math.max(this.lastFinished, finished?.inner ?? 0);

    this.suspects = this.suspects.filter(({ inner, hasDispatched }) => {
      if (!events.has(inner) || hasFinished(inner)) return false;
      if (isOpenAt(recording, inner, action)) return true;
      // Work that was cancelled may outlast the work that replaced it.
      const mayLinger = events.time(action) - events.time(events.end(inner)) < CANCELLED_WORK_LASTS;
      return mayLinger && (inner > this.lastFinished || !hasDispatched);
    });
  }

  private openedBefore(action: EventId): EventId[] {
    const { recording, operator } = this;
    const inners: EventId[] = [];
    for (const chain of chainsUnder(recording, operator)) {
      if (chain.role !== Role.Inner) continue;
      const lane = recording.eventsOf(chain.operators.at(-1)!.id);
      for (let index = lane.indexFrom(this.readUpTo), end = lane.indexFrom(action); index < end; index++) {
        const event = lane.at(index);
        if (recording.events.kind(event) === Kind.Subscribe && openerOf(recording, event) === operator) {
          inners.push(event);
        }
      }
    }
    this.readUpTo = action;
    return inners.toSorted((a, b) => a - b);
  }
}

export function isOpenAt({ events }: Recording, inner: EventId, moment: EventId): boolean {
  return !events.end(inner) || events.end(inner) > moment;
}
