import { operatorLabel } from '../labels/names';
import { chainsUnder } from '../model/outline';
import { Kind, Role, type EventId, type OperatorId, type OperatorRecord } from '../protocol';
import type { Recording } from '../model/recording';
import { isTagged } from '../model/snapshots';
import { perId } from '../model/per-id';

/** Long enough for any chain that a person wrote; recursion makes walks without end. */
const MAX_STEPS = 100;

export function nameOf(recording: Recording, operator: OperatorId): string {
  return operatorLabel(recording, operator).name;
}

/** A lane and the lanes that its values pass on their way out of the epic. */
export const routeOut = perId(({ operators }, id): OperatorRecord[] => {
  const route: OperatorRecord[] = [];
  for (let lane = operators.get(id); lane; lane = operators.get(lane.consumer)) route.push(lane);
  return route;
});

export function isInInner(recording: Recording, id: OperatorId): boolean {
  return routeOut(recording, id).some(({ role }) => role === Role.Inner);
}

/** The operators after a lane in its own chain. */
export function restOfChain(recording: Recording, id: OperatorId): OperatorRecord[] {
  const route = routeOut(recording, id);
  return route.slice(1, route.findIndex(({ role }) => role !== Role.Upstream) + 1);
}

/** Every lane that an operator subscribes to besides its source, at any depth. */
export function lanesUnder(recording: Recording, id: OperatorId): OperatorRecord[] {
  return chainsUnder(recording, id)
    .flatMap(({ operators }) => operators)
    .flatMap((lane) => [lane, ...lanesUnder(recording, lane.id)]);
}

/** Whether an event belongs to the subscription at the top of an epic. */
export function isAtOutput(recording: Recording, event: EventId): boolean {
  const { events } = recording;
  const subscription = events.subscription(event);
  return events.has(subscription)
    ? events.detail(subscription) === Role.Output
    : recording.operators.get(events.operator(event))?.role === Role.Output;
}

/** An event and its causes, newest first, up to but without the action behind them. */
export function causesOf({ events }: Recording, event: EventId): EventId[] {
  const causes: EventId[] = [];
  for (let id = event; events.has(id) && causes.length < MAX_STEPS; id = events.cause(id)) {
    if (id !== event && events.kind(id) === Kind.Action) break;
    causes.push(id);
  }
  return causes;
}

/** Whether an inner was opened for a group or a window, which lives long by design. */
export function servesGroup(recording: Recording, inner: EventId): boolean {
  const { events } = recording;
  const opening = events.cause(inner);
  if (/^(groupBy|window)/.test(nameOf(recording, events.operator(opening)))) return true;
  const value = recording.valueOf(opening);
  const isStream = isTagged(value) && value.$ === 'opaque' && value.name === 'Observable';
  return isStream && !nameOf(recording, events.operator(events.subscription(inner))).endsWith('All');
}
