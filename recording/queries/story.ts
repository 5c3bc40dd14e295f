import { isGuess, pathFromTrigger, raisingOf } from '../analysis/causes';
import { isAppInner, openerOf } from '../analysis/inners';
import { operatorLabel } from '../labels/names';
import { Kind, Origin, type EpicId, type EventId, type Milliseconds, type OperatorId } from '../protocol';
import type { Recording } from '../model/recording';

export interface Step {
  /** A value, an ending, or an inner being opened. */
  event: EventId;
  operator: OperatorId;
  /** Since the step before, or since the trigger. */
  elapsed: Milliseconds;
  guess: boolean;
}

/** The way from one action, or from a source, to the event that it led to. */
export interface Hop {
  event: EventId;
  epic: EpicId;
  /** 0 with no action behind it. May have been dropped from the recording. */
  trigger: EventId;
  /** Where the value began, if there is no trigger. */
  source: OperatorId;
  steps: Step[];
  guess: boolean;
}

export interface Story {
  /** From the event's own trigger back to the first action. */
  hops: Hop[];
  /** It goes back further than was asked for. */
  more: boolean;
}

/** Why an event happened. An action from outside the epics has no hops. */
export function storyOf(recording: Recording, event: EventId, limit: number): Story {
  const { events } = recording;
  const comesFromEpic = (id: EventId): boolean =>
    events.has(id) && (events.kind(id) !== Kind.Action || events.detail(id) !== Origin.External);
  const hops: Hop[] = [];
  let id = event;
  for (; comesFromEpic(id) && hops.length < limit; id = events.trigger(id)) hops.push(hopTo(recording, id));
  return { hops, more: comesFromEpic(id) };
}

/** How long an event's own operator took over it, as its story says; null for an event that is no step. */
export function stepTimeOf(recording: Recording, event: EventId): Milliseconds | null {
  const step = hopTo(recording, event).steps.at(-1);
  return step?.event === event ? step.elapsed : null;
}

function hopTo(recording: Recording, event: EventId): Hop {
  const { events } = recording;
  const trigger = events.trigger(event);
  const path = pathFromTrigger(recording, event);
  const steps: Step[] = [];
  let since = events.time(path[0]!);
  let guess = false;
  for (const id of path) {
    if (id === trigger) continue;
    // The time and the doubt of a step that is not shown pass on to the next that is.
    guess ||= isGuess(recording, id);
    const operator = shownOperator(recording, id);
    const repeatsError = id !== event && steps.length > 0 && raisingOf(recording, id) === steps.at(-1)!.event;
    if (!operator || repeatsError) continue;
    steps.push({ event: id, operator, elapsed: events.time(id) - since, guess });
    since = events.time(id);
    guess = false;
  }
  return {
    event,
    epic: recording.epicOf(event),
    trigger,
    source: trigger ? 0 : (steps[0]?.operator ?? events.operator(event)),
    steps,
    guess: guess || steps.some((step) => step.guess),
  };
}

/** 0 for an event that is only plumbing. */
function shownOperator(recording: Recording, id: EventId): OperatorId {
  const { events } = recording;
  const kind = events.kind(id);
  if (kind === Kind.Subscribe) return isAppInner(recording, id) ? openerOf(recording, id) : 0;
  if (kind === Kind.Action || kind === Kind.Stray) return 0;
  return operatorLabel(recording, events.operator(id)).internal ? 0 : events.operator(id);
}
