import {
  Ending,
  Kind,
  Role,
  type EpicId,
  type EventId,
  type OperatorId,
  type OperatorRecord,
} from '../protocol';
import type { Recording } from '../recording';
import { actionSourcesOf, isAtOutput, nameOf, routeOut, signalledOperator } from './lanes';
import type { Handlers } from './rule';

/** One run of an epic that went on until the epic completed. */
export interface Completion {
  epic: EpicId;
  /** 0 where the recording does not reach back to it. */
  start: EventId;
  end: EventId;
  /** Whether an action came from outside the epics during the run. */
  sawInput: boolean;
}

/** Keeps the last run of each epic, for as long as it stays completed. */
export function watchCompletions(recording: Recording): {
  on: Handlers;
  completions: Map<EpicId, Completion>;
} {
  const { events } = recording;
  const completions = new Map<EpicId, Completion>();
  let lastInput = 0;
  return {
    completions,
    on: {
      [Kind.Action](event) {
        if (!events.operator(event)) lastInput = event;
      },
      [Kind.Subscribe](event) {
        if (events.detail(event) === Role.Output) completions.delete(recording.epicOf(event));
      },
      [Kind.Complete](end) {
        if (!isAtOutput(recording, end)) return;
        const epic = recording.epicOf(end);
        const start = events.has(events.subscription(end)) ? events.subscription(end) : 0;
        completions.set(epic, { epic, start, end, sawInput: lastInput > start });
      },
    },
  };
}

/** The lanes of `action$` that feed an epic for its whole life: neither notifiers nor part of an inner. */
export function mainListeners(recording: Recording, epic: EpicId): OperatorRecord[] {
  return actionSourcesOf(recording, epic).filter(
    ({ id }) =>
      !signalledOperator(recording, id) && routeOut(recording, id).every(({ role }) => role !== Role.Inner),
  );
}

export function lastOfKind(recording: Recording, lane: OperatorId, ...kinds: Kind[]): EventId {
  const list = recording.eventsOf(lane);
  for (let index = list.length - 1; index >= 0; index--) {
    if (kinds.includes(recording.events.kind(list.at(index)))) return list.at(index);
  }
  return 0;
}

export interface Stop {
  /** The first operator after the listener to complete or to fail, and the event that says so. */
  operator: OperatorId;
  event: EventId;
  /** Whether that operator, or one before it, opens inners. */
  followsInners: boolean;
}

/** Where a listener's chain stopped. Everything before that place was merely unsubscribed. */
export function stopOf(recording: Recording, listener: OperatorId, { start }: Completion): Stop | undefined {
  const flatteners = new Set(
    [...recording.operators.values()]
      .filter(({ role }) => role === Role.Inner)
      .map(({ consumer }) => consumer),
  );
  let followsInners = false;
  for (const { id } of routeOut(recording, listener)) {
    followsInners ||= flatteners.has(id);
    const event = lastOfKind(recording, id, Kind.Complete, Kind.Error, Kind.Unsubscribe);
    if (event > start && recording.events.kind(event) !== Kind.Unsubscribe)
      return { operator: id, event, followsInners };
  }
  return undefined;
}

/** Whether the epic was written to handle one action and finish, as with `take(1)` ahead of its work. */
export function isOneShot(
  recording: Recording,
  listener: OperatorId,
  { operator, event, followsInners }: Stop,
): boolean {
  const { events } = recording;
  if (events.kind(event) === Kind.Error) {
    return routeOut(recording, listener).some(
      ({ id }) => /^first$/.test(nameOf(recording, id)) || takesOne(recording, id),
    );
  }
  if (
    followsInners ||
    events.detail(event) === Ending.CutShort ||
    nameOf(recording, operator) === 'takeWhile'
  ) {
    return false;
  }
  const lane = recording.eventsOf(operator);
  return (
    lane.indexFrom(event) - lane.indexFrom(events.subscription(event)) <= 2 ||
    /^(first|find)$/.test(nameOf(recording, operator))
  );
}

function takesOne(recording: Recording, operator: OperatorId): boolean {
  return recording.labels.operators.get(operator)?.text === 'take(1)';
}
