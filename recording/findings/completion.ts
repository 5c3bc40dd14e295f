import { opensAppInners } from '../analysis/inners';
import { operatorLabel } from '../labels/names';
import { chainsUnder, outputChains } from '../model/outline';
import { Ending, Kind, Role, type EpicId, type EventId, type OperatorId } from '../protocol';
import type { Recording } from '../model/recording';
import { lastOfKindBefore } from '../analysis/lane-history';
import { getOrAdd } from '../model/get-or-add';
import { isAtOutput, isInInner, nameOf, routeOut } from '../analysis/routes';
import { listenersOf, outerListeners, signalledOperator } from '../analysis/listeners';
import { perId } from '../model/per-id';
import type { Handlers } from './rule';

/** How many completions of one lane to keep after it has been started again. */
const MAX_EARLIER = 5;

/** One run of an epic, or of a branch of its outer `merge`, that went on until it completed or its root cut it short. */
export interface Completion {
  epic: EpicId;
  /** Its last lane. */
  lane: OperatorId;
  /** 0 where the recording does not reach back to it. */
  start: EventId;
  end: EventId;
  /** The restart that ended the pause, or Infinity. */
  until: EventId;
  /** Whether an action came from outside the epics during the run. */
  sawInput: boolean;
}

/** Keeps the runs that have completed, unless they were started again before any action came. */
export function watchCompletions(recording: Recording): { on: Handlers; list(): Completion[] } {
  const { events, operators } = recording;
  const byEpic = new Map<EpicId, Completion[]>();
  let [lastAction, lastInput] = [0, 0];

  function isBranch(lane: OperatorId): boolean {
    const { role, consumer = 0 } = operators.get(lane) ?? {};
    return role === Role.Side && operators.get(consumer)?.source !== undefined && !isInInner(recording, lane);
  }
  function note(end: EventId): void {
    const [epic, lane] = [recording.epicOf(end), events.operator(end)];
    const start = events.has(events.subscription(end)) ? events.subscription(end) : 0;
    const runs = getOrAdd(byEpic, epic, () => []);
    if (runs.filter((run) => run.lane === lane).length > MAX_EARLIER)
      runs.splice(
        runs.findLastIndex((run) => run.lane === lane),
        1,
      );
    runs.push({ epic, lane, start, end, until: Infinity, sawInput: lastInput > start });
  }

  return {
    list: () => [...byEpic.values()].flat(),
    on: {
      [Kind.Action](event) {
        lastAction = event;
        if (!events.operator(event)) lastInput = event;
      },
      [Kind.Subscribe](event) {
        const isOutput = events.detail(event) === Role.Output;
        const runs = (isOutput || events.detail(event) === Role.Side) && byEpic.get(recording.epicOf(event));
        if (!runs) return;
        for (const run of runs)
          if (isOutput || run.lane === events.operator(event)) run.until = Math.min(run.until, event);
        byEpic.set(
          recording.epicOf(event),
          runs.filter(({ end, until }) => until !== event || lastAction > end),
        );
      },
      [Kind.Complete](end) {
        if (isAtOutput(recording, end) || isBranch(events.operator(end))) note(end);
      },
      [Kind.Unsubscribe](end) {
        const isCut =
          events.detail(end) === Ending.CutShort && operators.get(events.by(end))?.family === 'pass';
        if (isCut && isAtOutput(recording, end)) note(end);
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

/** The first Complete or Error on the way out from an entrance. What lay before it was merely unsubscribed. */
export function stopOf(
  recording: Recording,
  entrance: OperatorId,
  { lane, start, end }: Completion,
): EventId {
  const { events } = recording;
  const route = routeOut(recording, entrance);
  if (!route.some(({ id }) => id === lane) && recording.operators.get(lane)?.role !== Role.Output) return 0;
  if (events.kind(end) === Kind.Unsubscribe) return end;
  for (const { id } of route) {
    const event = lastOfKindBefore(recording, id, end + 1, Kind.Complete, Kind.Error, Kind.Unsubscribe);
    if (event > start && events.kind(event) !== Kind.Unsubscribe) return event;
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
