import { epicName } from '../../labels/names';
import { isCombiner } from '../../model/outline';
import { Ending, Kind, type EpicId, type EventId, type OperatorId } from '../../protocol';
import type { Recording } from '../../model/recording';
import { entrancesOf, isOneShot, lastOfKind, stopOf, watchCompletions, type Completion } from '../completion';
import type { Intake } from '../../analysis/intake';
import { routeOut } from '../../analysis/routes';
import { listenersOf } from '../../analysis/listeners';
import type { Diagnosis, Rule } from '../rule';
import { authoredOperator, errorPhrase, onAction, operatorPhrase, typeOf } from '../wording';

/** An epic that completes within this of its start did so in the same breath. */
const START_UP_MS = 4;
/** redux-observable's own recipe for replacing epics ends them with EPIC_END. */
const SHUTDOWN_TYPE =
  /shut.?down|tear.?down|destroy|dispose|unmount|unload|epics?.?(end|stop)|(end|stop).?epic/i;

/** How one way into an epic came to be closed. */
interface Closure extends Completion {
  entrance: OperatorId;
  stop: EventId;
}

type Verdict = Omit<Diagnosis, 'key' | 'epic'>;

export const epicEnded: Rule = {
  name: 'epic-ended',
  severity: 'error',
  watch(recording, intake) {
    const { events } = recording;
    const { on, completions } = watchCompletions(recording);

    /** Ended from outside the actions, by an action named for the purpose, or together with another epic. */
    function isShutdown({ epic, stop }: Closure): boolean {
      if (events.detail(stop) !== Ending.CutShort) return false;
      const signal = events.trigger(stop);
      if (!signal || SHUTDOWN_TYPE.test(typeOf(recording, signal))) return true;
      for (const other of completions.values()) {
        if (other.epic !== epic && events.trigger(other.end) === signal && !isCombiner(recording, other.epic))
          return true;
      }
      return false;
    }

    function judge(closure: Closure): Verdict | undefined {
      if (!closure.stop) return undefined;
      if (endedAtStartUp(recording, intake, closure)) return describeStartUp(recording, closure);
      if (isOneShot(recording, closure.entrance, closure.stop)) return undefined;
      if (events.kind(closure.stop) === Kind.Error) {
        // An epic that was cut short may have been about to retry.
        return events.detail(closure.end) === Ending.CutShort ? undefined : describeCatch(recording, closure);
      }
      // An epic that an action started is a piece of another's work, and the next such action starts it again.
      if (events.trigger(closure.start)) return undefined;
      return isShutdown(closure) ? undefined : describeArrivals(recording, intake, closure);
    }

    return {
      on,
      conclude: () =>
        [...completions.values()].flatMap((run) =>
          entrancesOf(recording, run.epic)
            .flatMap((entrance) => judge({ ...run, entrance, stop: stopOf(recording, entrance, run) }) ?? [])
            .slice(0, 1)
            .map((verdict) => ({ ...verdict, key: `${run.epic}`, epic: run.epic })),
        ),
    };
  },
};

function endedAtStartUp(
  recording: Recording,
  intake: Intake,
  { start, end, sawInput, entrance, stop }: Closure,
): boolean {
  const { events } = recording;
  if (!start || sawInput || events.kind(stop) === Kind.Error || events.trigger(stop) > start) return false;
  const hasListened =
    recording.operators.get(entrance)?.source === 'action$' &&
    lastOfKind(recording, entrance, Kind.Subscribe) >= start;
  return (
    !hasListened ||
    (events.detail(stop) !== Ending.CutShort &&
      events.time(end) - events.time(start) <= START_UP_MS &&
      intake.typesOf(entrance).every((type) => intake.entered(entrance, type).length === 0))
  );
}

function describeStartUp(recording: Recording, { epic, end, stop }: Closure): Verdict {
  const operator = authoredOperator(recording, recording.events.operator(stop));
  const name = operatorPhrase(recording, operator);
  return {
    operator,
    action: 0,
    message: `${epicName(recording, epic)} completed at start-up, before it could take an action, because ${name} ended at once.`,
    fix:
      recording.events.detail(stop) === Ending.CutShort
        ? `The notifier of ${name} fires on subscription, as state$ does: add skip(1) to it, or move ${name} into the inner stream.`
        : `Keep the outer chain open: move ${name}, or the stream that ends it, into the inner stream.`,
    count: 1,
    evidence: [stop, end],
  };
}

function describeCatch(recording: Recording, { epic, end, stop }: Closure): Verdict {
  const { events } = recording;
  const catcher = routeOut(recording, events.operator(stop)).find(
    ({ id }) => lastOfKind(recording, id, Kind.Error) < stop,
  );
  const operator = authoredOperator(recording, catcher?.id ?? 0);
  const action = events.trigger(stop);
  return {
    operator,
    action,
    message:
      `${epicName(recording, epic)} takes no more actions, because ${operatorPhrase(recording, operator)} in its ` +
      `outer chain caught ${errorPhrase(recording, stop)}${onAction(recording, action)} and replaced the whole stream.`,
    fix: 'Move catchError into the inner stream, after the step that can fail, so that only that inner ends.',
    count: 1,
    evidence: [end, stop, action],
  };
}

function describeArrivals(
  recording: Recording,
  intake: Intake,
  { epic, end, entrance, stop }: Closure,
): Verdict | undefined {
  const { events } = recording;
  const signal = events.trigger(stop);
  const wasCut = events.detail(stop) === Ending.CutShort;
  const isUnheard = (action: EventId): boolean =>
    recording.epicOf(action) !== epic &&
    ![...recording.epics.keys()].some(
      (other) => other > epic && intake.took(other, action) && cameLater(recording, other, epic),
    );
  const arrivals = intake
    .typesOf(entrance)
    .filter((type) => !wasCut || type !== typeOf(recording, signal))
    .map((type) => intake.actionsOfType(type))
    .map((list) => ({ first: list.at(list.indexFrom(end)), count: list.length - list.indexFrom(end) }))
    .filter(({ first }) => first && isUnheard(first));
  if (arrivals.length === 0) return undefined;

  const action = Math.min(...arrivals.map(({ first }) => first));
  const operator = authoredOperator(recording, events.operator(stop));
  const name = operatorPhrase(recording, operator);
  return {
    operator,
    action,
    message:
      `${epicName(recording, epic)} no longer answers ${typeOf(recording, action)}, because ${name} in its ` +
      `outer chain completed the epic${onAction(recording, signal)}.`,
    fix: `Move ${name} into the inner stream, so that it ends one piece of work and not the epic; or follow it with repeat().`,
    count: arrivals.reduce((sum, { count }) => sum + count, 0),
    evidence: [stop, action, signal],
  };
}

/** Whether `other` started once `epic` had been at work, as a replacement does. */
function cameLater(recording: Recording, other: EpicId, epic: EpicId): boolean {
  const actionsBefore = (id: EpicId): number =>
    recording.actions.ids.indexFrom(recording.eventsOf(listenersOf(recording, id)[0]?.id ?? 0).at(0));
  return actionsBefore(other) > actionsBefore(epic);
}
