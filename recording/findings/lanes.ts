import { operatorLabel } from '../labels/names';
import { chainsUnder, operatorsOf } from '../outline';
import { Kind, Role, type EventId, type OperatorId, type OperatorRecord } from '../protocol';
import type { Recording } from '../recording';
import { isTagged } from '../snapshots';

/** Long enough for any chain that a person wrote; recursion makes walks without end. */
const MAX_STEPS = 100;

export function nameOf(recording: Recording, operator: OperatorId): string {
  return operatorLabel(recording, operator).name;
}

/** A lane and the lanes that its values pass on their way out of the epic. */
export function routeOut({ operators }: Recording, id: OperatorId): OperatorRecord[] {
  const route: OperatorRecord[] = [];
  for (let lane = operators.get(id); lane; lane = operators.get(lane.consumer)) {
    route.push(lane);
    if (lane.role === Role.Output) break;
  }
  return route;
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

/** Whether a lane is a branch of `merge` or its like, and not a notifier or a fallback. */
export function isBranch(recording: Recording, { role, consumer }: OperatorRecord): boolean {
  return (
    role === Role.Side &&
    (recording.operators.get(consumer)?.source !== undefined ||
      /^(merge|concat|race|zip|combineLatest)(With)?$|^startWith$/.test(nameOf(recording, consumer)))
  );
}

/** The operator that a lane only signals to, such as `takeUntil`; 0 where its values can become outputs. */
export function signalledOperator(recording: Recording, id: OperatorId): OperatorId {
  const notifier = routeOut(recording, id).find(
    (lane) => lane.role === Role.Side && !isBranch(recording, lane),
  );
  return notifier?.consumer ?? 0;
}

export function actionSourcesOf(recording: Recording, epic: number): OperatorRecord[] {
  return operatorsOf(recording, epic).filter(({ source }) => source === 'action$');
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
  const isStream = isTagged(value) && value.$ === 'opaque' && /Observable|Subject/.test(value.name ?? '');
  return isStream && !nameOf(recording, events.operator(events.subscription(inner))).endsWith('All');
}
