import { epicName } from '../../labels/names';
import { isCombiner } from '../../outline';
import { Ending, Kind, Origin, type EventId, type OperatorId } from '../../protocol';
import type { Recording } from '../../recording';
import {
  isOneShot,
  lastOfKind,
  mainListeners,
  stopOf,
  watchCompletions,
  type Completion,
  type Stop,
} from '../completion';
import type { Intake } from '../intake';
import { routeOut } from '../lanes';
import { epicTook } from '../late-listeners';
import type { Diagnosis, Rule } from '../rule';
import { authoredOperator, errorPhrase, onAction, operatorPhrase, typeOf } from '../wording';

/** An epic that completes within this of its start did so in the same breath. */
const START_UP_MS = 4;
/** redux-observable's own recipe for replacing epics ends them with EPIC_END. */
const SHUTDOWN_TYPE =
  /shut.?down|tear.?down|destroy|dispose|unmount|unload|epics?.?(end|stop)|(end|stop).?epic/i;

type Verdict = Omit<Diagnosis, 'key' | 'epic'>;

export const epicEnded: Rule = {
  name: 'epic-ended',
  severity: 'error',
  watch(recording, intake) {
    const { on, completions } = watchCompletions(recording);
    function judge(run: Completion, listener: OperatorId): Verdict | undefined {
      const stop = stopOf(recording, listener, run);
      if (!stop) return undefined;
      if (endedAtStartUp(recording, intake, run, listener, stop))
        return describeStartUp(recording, run, stop);
      if (isOneShot(recording, listener, stop)) return undefined;
      if (recording.events.kind(stop.event) === Kind.Error)
        return describeCatch(recording, run, listener, stop);
      if (isShutdown(recording, stop, [...completions.values()])) return undefined;
      return describeArrivals(recording, intake, run, listener, stop);
    }
    return {
      on,
      conclude: () =>
        [...completions.values()].flatMap((run) =>
          mainListeners(recording, run.epic)
            .flatMap(({ id }) => judge(run, id) ?? [])
            .slice(0, 1)
            .map((verdict) => ({ ...verdict, key: `${run.epic}`, epic: run.epic })),
        ),
    };
  },
};

function endedAtStartUp(
  recording: Recording,
  intake: Intake,
  run: Completion,
  listener: OperatorId,
  stop: Stop,
): boolean {
  const { events } = recording;
  if (!run.start || events.kind(stop.event) === Kind.Error) return false;
  if (lastOfKind(recording, listener, Kind.Subscribe) < run.start)
    return events.trigger(stop.event) < run.start;
  return (
    events.detail(stop.event) !== Ending.CutShort &&
    !run.sawInput &&
    events.time(run.end) - events.time(run.start) <= START_UP_MS &&
    intake.typesOf(listener).every((type) => intake.entered(listener, type).length === 0)
  );
}

/** Ended from outside the actions, by an action named for the purpose, or together with other epics. */
function isShutdown(recording: Recording, { event }: Stop, runs: Completion[]): boolean {
  const { events } = recording;
  if (events.detail(event) !== Ending.CutShort) return false;
  const signal = events.trigger(event);
  const endedTogether = runs.filter(
    ({ epic, end }) => events.trigger(end) === signal && !isCombiner(recording, epic),
  );
  return !signal || endedTogether.length > 1 || SHUTDOWN_TYPE.test(typeOf(recording, signal));
}

function describeStartUp(recording: Recording, { epic, end }: Completion, stop: Stop): Verdict {
  const operator = authoredOperator(recording, stop.operator);
  const name = operatorPhrase(recording, operator);
  return {
    operator,
    action: 0,
    message: `${epicName(recording, epic)} completed at start-up, before it could take an action, because ${name} ended at once.`,
    fix:
      recording.events.detail(stop.event) === Ending.CutShort
        ? `The notifier of ${name} fires on subscription, as state$ does: add skip(1) to it, or move ${name} into the inner stream.`
        : `Keep the outer chain open: move ${name}, or the stream that ends it, into the inner stream.`,
    count: 1,
    evidence: [stop.event, end],
  };
}

function describeCatch(
  recording: Recording,
  { epic, end }: Completion,
  listener: OperatorId,
  stop: Stop,
): Verdict {
  const { events } = recording;
  const route = routeOut(recording, listener).map(({ id }) => id);
  const catcher = route
    .slice(route.indexOf(stop.operator))
    .find((id) => lastOfKind(recording, id, Kind.Error) < stop.event);
  const operator = authoredOperator(recording, catcher ?? 0);
  const action = events.trigger(stop.event);
  return {
    operator,
    action,
    message:
      `${epicName(recording, epic)} takes no more actions, because ${operatorPhrase(recording, operator)} in its ` +
      `outer chain caught ${errorPhrase(recording, stop.event)}${onAction(recording, action)} and replaced the whole stream.`,
    fix: 'Move catchError into the inner stream, after the step that can fail, so that only that inner ends.',
    count: 1,
    evidence: [end, stop.event, action],
  };
}

function describeArrivals(
  recording: Recording,
  intake: Intake,
  { epic, end }: Completion,
  listener: OperatorId,
  stop: Stop,
): Verdict | undefined {
  const { events } = recording;
  const signal = events.trigger(stop.event);
  const wasCut = events.detail(stop.event) === Ending.CutShort;
  const isUnheard = (action: EventId): boolean =>
    (events.detail(action) === Origin.External || recording.epicOf(action) !== epic) &&
    ![...recording.epics.values()].some(
      ({ id }) => id > epic && startedAfter(recording, id, epic) && epicTook(recording, intake, id, action),
    );
  const arrivals = intake
    .typesOf(listener)
    .filter((type) => !wasCut || type !== typeOf(recording, signal))
    .map((type) => intake.actionsOfType(type))
    .map((list) => ({ first: list.at(list.indexFrom(end)), count: list.length - list.indexFrom(end) }))
    .filter(({ first }) => first && isUnheard(first));
  if (arrivals.length === 0) return undefined;

  const action = Math.min(...arrivals.map(({ first }) => first));
  const operator = authoredOperator(recording, stop.operator);
  const name = operatorPhrase(recording, operator);
  return {
    operator,
    action,
    message:
      `${epicName(recording, epic)} no longer answers ${typeOf(recording, action)}, because ${name} in its ` +
      `outer chain completed the epic${onAction(recording, signal)}.`,
    fix: `Move ${name} into the inner stream, so that it ends one piece of work and not the epic; or follow it with repeat().`,
    count: arrivals.reduce((sum, { count }) => sum + count, 0),
    evidence: [stop.event, action, signal],
  };
}

/** Whether `other` came on the scene once `epic` was at work, as a replacement does. */
function startedAfter(recording: Recording, other: number, epic: number): boolean {
  const startOf = (id: number): EventId => recording.eventsOf(mainListeners(recording, id)[0]?.id ?? 0).at(0);
  const { ids } = recording.actions;
  return ids.indexFrom(startOf(other)) > ids.indexFrom(startOf(epic));
}
