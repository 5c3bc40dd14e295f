import { nameOf } from '../../analysis/routes';
import { pathText } from '../../analysis/state-paths';
import { epicName } from '../../labels/names';
import type { Recording } from '../../model/recording';
import { Ending, Fate, Kind, type EventId, type OperatorId } from '../../protocol';
import { followsState, leadsToOutput, outcomeOf } from '../outcomes';
import { Recent } from '../recent';
import type { Diagnosis, Rule } from '../rule';
import { watchStuckFlags, type StuckFlag } from '../stuck-flags';
import { foldRepeats } from '../tally';
import { authoredOperator, errorPhrase, operatorPhrase, typeOf } from '../wording';

export const noAnswer: Rule = {
  name: 'no-answer',
  severity: 'hint',
  watch(recording, intake) {
    const { events, operators } = recording;
    /** Sources that completed with no value, and values that were dropped, by their lane. */
    const empties = new Recent();
    const drops = new Recent();
    const hasEmitted = new Set<EventId>();
    const flags = watchStuckFlags(recording, intake);
    const forget = (event: EventId): boolean => hasEmitted.delete(events.subscription(event));
    const isSource = (event: EventId): boolean => operators.get(events.operator(event))?.source === 'other';

    return {
      on: {
        ...flags.on,
        [Kind.Next](next) {
          if (isSource(next)) hasEmitted.add(events.subscription(next));
        },
        [Kind.Complete](end) {
          if (!forget(end) && isSource(end) && events.detail(end) === Ending.Natural && events.trigger(end))
            empties.add(events.operator(end), end);
        },
        [Kind.Error]: forget,
        [Kind.Unsubscribe]: forget,
        [Kind.Fate](fate) {
          if (events.detail(fate) === Fate.Filtered && events.trigger(fate))
            drops.add(events.operator(fate), fate);
        },
      },
      conclude() {
        const named = (recent: Recent, name: string): EventId[] =>
          recent
            .eventsOf((lane) => nameOf(recording, lane) === name && leadsToOutput(recording, lane))
            .filter((event) => cameToNothing(recording, event));
        const plain = [
          ...named(empties, 'forkJoin').map((end) => describeEmptyJoin(recording, end)),
          ...named(drops, 'withLatestFrom')
            .filter((fate) => !followsState(recording, events.operator(fate)))
            .map((fate) => describeEarlyValue(recording, fate)),
        ];
        const stuck = flags
          .list()
          .map((flag) => describeStuckFlag(recording, flag))
          .filter(({ action }) => !plain.some((other) => other.action === action));
        return foldRepeats([...plain, ...stuck]);
      },
    };
  },
};

/** Whether the epic has given nothing for the event's trigger since. */
function cameToNothing(recording: Recording, event: EventId): boolean {
  const { events } = recording;
  const epic = recording.epicOf(event);
  const { outputs, events: steps, isUnderWay } = outcomeOf(recording, events.trigger(event));
  // `defaultIfEmpty` and `endWith` make a value of the ending.
  const goesOn = steps.some(
    (id) => id > event && events.kind(id) === Kind.Next && recording.epicOf(id) === epic,
  );
  return !goesOn && !isUnderWay && !outputs.some((id) => id > event && recording.epicOf(id) === epic);
}

function about(recording: Recording, operator: OperatorId, action: EventId, event: EventId) {
  const epic = recording.operators.get(operator)?.epic ?? 0;
  const subject = `In ${epicName(recording, epic)}, ${operatorPhrase(recording, operator)}`;
  return {
    subject,
    common: { key: `${operator}`, epic, operator, action, count: 1, evidence: [event, action] },
  };
}

function describeEmptyJoin(recording: Recording, end: EventId): Diagnosis {
  const action = recording.events.trigger(end);
  const { subject, common } = about(recording, recording.events.operator(end), action, end);
  return {
    ...common,
    message: `${subject} completed without a value, because its list or one of its streams was empty, so ${typeOf(recording, action)} got no answer.`,
    fix: 'Add defaultIfEmpty([]) after forkJoin. If one of its streams may be empty, give that one a defaultIfEmpty too.',
  };
}

function describeEarlyValue(recording: Recording, fate: EventId): Diagnosis {
  const action = recording.events.trigger(fate);
  const { subject, common } = about(recording, recording.events.operator(fate), action, fate);
  return {
    ...common,
    message: `${subject} dropped ${typeOf(recording, action)}, because the stream that it reads had no value yet.`,
    fix: 'Give that stream a first value with startWith, read the value from state$, or wait for it with combineLatest.',
  };
}

function describeStuckFlag(recording: Recording, { flag, end, lane, way }: StuckFlag): Diagnosis {
  const action = recording.events.trigger(end) || flag.action;
  const { subject, common } = about(recording, authoredOperator(recording, lane), action, end);
  const type = typeOf(recording, action);
  const harm = `so ${pathText(flag.path)}, which ${typeOf(recording, flag.action)} turned on, stayed on`;
  if (way === 'swallowed') {
    return {
      ...common,
      message: `${subject} swallowed ${errorPhrase(recording, end)} on ${type} and emitted nothing, ${harm}.`,
      fix: 'Emit a failure action from catchError, and let the reducer turn the flag off for it.',
    };
  }
  return {
    ...common,
    message: `${subject} ${way === 'empty' ? 'got an empty stream for' : 'dropped'} ${type}, ${harm}.`,
    fix: 'Emit an action in this case too, or turn the flag on with an action that the epic emits as it starts the work.',
  };
}
