import { opensAppInners } from '../analysis/inners';
import { operatorLabel } from '../labels/names';
import { chainsUnder, outputChains } from '../model/outline';
import { Ending, Kind, Role, type EpicId, type EventId, type OperatorId } from '../protocol';
import type { Recording } from '../model/recording';
import { isAtOutput, nameOf, routeOut } from '../analysis/routes';
import { listenersOf, outerListeners, signalledOperator } from '../analysis/listeners';
import { perId } from '../model/per-id';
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

/** The lanes by which actions reach an epic, or would have, had it got as far as subscribing to them. */
export const entrancesOf = perId((recording, epic): OperatorId[] => {
  const outer = outerListeners(recording, epic);
  // An epic that waits until the app is ready listens from inside an inner.
  const listeners =
    outer.length > 0
      ? outer
      : listenersOf(recording, epic).filter(({ id }) => !signalledOperator(recording, id));
  if (listeners.length > 0) return listeners.map(({ id }) => id);
  const source = recording.labels.epics.get(epic)?.source ?? '';
  return outputChains(recording, epic).flatMap(({ operators: [first] }) =>
    first && meansToListen(source, first.source === undefined) ? first.id : [],
  );
});

/**
 * A stream that was never subscribed has no lane, so only the source shows it: a chain that starts from the
 * epic's first parameter. The epic returns it, if its outer chain lacks a head; or else a flattening operator does.
 */
function meansToListen(source: string, lacksHead: boolean): boolean {
  const [head = '', parameter] = /^(?:function[^(]*|[\w$]*(?=\())?\(?\s*([\w$]+)/.exec(source) ?? [];
  if (!parameter) return false;
  const chain = `\\s*${parameter.replaceAll('$', '\\$')}\\s*\\.`;
  const returner = lacksHead ? /^[^=]*=>|\breturn\b/ : /Map\([^=]{0,80}=>/;
  return new RegExp(`(${returner.source})${chain}`).test(source.slice(head.length));
}

export function lastOfKind(recording: Recording, lane: OperatorId, ...kinds: Kind[]): EventId {
  const list = recording.eventsOf(lane);
  for (let index = list.length - 1; index >= 0; index--) {
    if (kinds.includes(recording.events.kind(list.at(index)))) return list.at(index);
  }
  return 0;
}

/** The first Complete or Error on the way out from an entrance. What lay before it was merely unsubscribed. */
export function stopOf(recording: Recording, entrance: OperatorId, { start }: Completion): EventId {
  for (const { id } of routeOut(recording, entrance)) {
    const event = lastOfKind(recording, id, Kind.Complete, Kind.Error, Kind.Unsubscribe);
    if (event > start && recording.events.kind(event) !== Kind.Unsubscribe) return event;
  }
  return 0;
}

/** The operators that an action passes before any work is started for it. */
const aheadOfWork = perId((recording, entrance): OperatorId[] => {
  const route = routeOut(recording, entrance).map(({ id }) => id);
  const work = route.findIndex(
    (id) =>
      opensAppInners(recording, id) && chainsUnder(recording, id).some(({ role }) => role === Role.Inner),
  );
  return work < 0 ? route : route.slice(0, work);
});

/** Whether the epic was written to take one action and finish. `take(1)` after its work is no sign of that. */
export function isOneShot(recording: Recording, entrance: OperatorId, stop: EventId): boolean {
  const { events } = recording;
  const operators = aheadOfWork(recording, entrance);
  if (operators.some((id) => /^(take\(1\)|first\b|find\b)/.test(operatorLabel(recording, id).text)))
    return true;

  const operator = events.operator(stop);
  return (
    events.kind(stop) === Kind.Complete &&
    events.detail(stop) === Ending.Natural &&
    operators.includes(operator) &&
    nameOf(recording, operator) !== 'takeWhile' &&
    !passedSeveral(recording, stop)
  );
}

function passedSeveral(recording: Recording, stop: EventId): boolean {
  const { events } = recording;
  const lane = recording.eventsOf(events.operator(stop));
  let passed = 0;
  for (let index = lane.indexFrom(events.subscription(stop)); index < lane.length && passed < 2; index++) {
    const event = lane.at(index);
    if (events.kind(event) === Kind.Next && events.subscription(event) === events.subscription(stop))
      passed++;
  }
  return passed > 1;
}
