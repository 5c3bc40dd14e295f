import { operatorLabel } from '../labels/names';
import { Fate, Kind, Link, type EventId, type OperatorId } from '../protocol';
import type { Recording } from '../model/recording';

/** `held` and `queued` values still wait; `discarded` ones waited until their subscription ended. */
export type FinalFate = 'filtered' | 'ignored' | 'held' | 'queued' | 'released' | 'superseded' | 'discarded';

export interface ValueFate {
  fate: FinalFate;
  /** What ended the wait: the Next or Subscribe that took the value on, a newer value, or the ending. */
  until: EventId;
}

/** How far along a lane to look for the end of a wait. */
const MAX_LOOKAHEAD = 4000;
const KEEPS_LATEST = /^(debounce|audit|throttle|sample)(Time)?$|^last$/;

/** What has become, so far, of the value that a Fate event is about. */
export function fateOf(recording: Recording, fateEvent: EventId): ValueFate {
  const { events } = recording;
  const fate = events.detail(fateEvent);
  if (fate === Fate.Filtered) return { fate: 'filtered', until: 0 };
  if (fate === Fate.Ignored) return { fate: 'ignored', until: 0 };

  const subscription = events.subscription(fateEvent);
  const release = events
    .effects(events.cause(fateEvent))
    .find(
      (id) =>
        id > fateEvent &&
        events.subscription(id) === subscription &&
        (events.kind(id) === Kind.Next || events.kind(id) === Kind.Subscribe),
    );
  if (release) return { fate: 'released', until: release };

  const settled = fate === Fate.Held ? settleHeld(recording, fateEvent) : undefined;
  if (settled) return settled;
  const end = events.end(subscription);
  if (end) return { fate: 'discarded', until: end };
  return { fate: fate === Fate.Held ? 'held' : 'queued', until: 0 };
}

/** Whether a value that the operator holds gives way to the next. */
export function keepsLatest(recording: Recording, operator: OperatorId): boolean {
  const family = recording.operators.get(operator)?.family;
  return family === 'latest' || KEEPS_LATEST.test(operatorLabel(recording, operator).name);
}

function settleHeld(recording: Recording, fateEvent: EventId): ValueFate | undefined {
  const { events } = recording;
  const operator = events.operator(fateEvent);
  const isReplaced = keepsLatest(recording, operator);
  const input = events.cause(fateEvent);
  const lane = recording.eventsOf(operator);
  const from = lane.indexFrom(fateEvent) + 1;
  for (let index = from; index < Math.min(lane.length, from + MAX_LOOKAHEAD); index++) {
    const id = lane.at(index);
    const kind = events.kind(id);
    if (events.subscription(id) !== events.subscription(fateEvent)) continue;
    if (
      kind === Kind.Next &&
      recording.linksOf(id).some((to) => to.event === input && to.link === Link.Joined)
    ) {
      return { fate: 'released', until: id };
    }
    if (isReplaced && (kind === Kind.Fate || kind === Kind.Next)) return { fate: 'superseded', until: id };
  }
  return undefined;
}
