import { pathFromTrigger, triggerIsGuess } from '../../recording/analysis/causes';
import { statusOf } from '../../recording/analysis/inners';
import { Kind, type EventId } from '../../recording/protocol';
import type { Recording } from '../../recording/model/recording';

/** A longer path is shown by its last steps. */
const MAX_STEPS = 200;

/** Events that follow from one another, to be joined by a line in the colour of `trigger`. */
export interface Thread {
  events: EventId[];
  trigger: EventId;
  /** It cancelled the selection, or a step of it is a guess. */
  dashed: boolean;
}

/** What a selected event lights up. */
export interface Highlight {
  selected: EventId;
  threads: Thread[];
  evidence: EventId[];
  /** These, and whatever they triggered, keep their full colour. */
  lit: Set<EventId>;
}

export function highlightOf(recording: Recording, selected: EventId, evidence: EventId[]): Highlight {
  const { events } = recording;
  const threadTo = (event: EventId, cancels: boolean): Thread => {
    const path = pathFromTrigger(recording, event).slice(-MAX_STEPS);
    const dashed = cancels || triggerIsGuess(recording, event);
    return { events: withWaits(recording, path), trigger: events.trigger(event), dashed };
  };
  const threads = [threadTo(selected, false)];
  if (events.kind(selected) === Kind.Subscribe && statusOf(recording, selected) === 'cancelled') {
    threads.push(threadTo(events.end(selected), true));
  }
  const shown = evidence.slice(0, MAX_STEPS);
  return {
    selected,
    threads,
    evidence: shown,
    lit: new Set([...threads.flatMap((thread) => thread.events), ...shown]),
  };
}

/** Adds the mark of each wait, so that the line runs along the lane where a value was held. */
function withWaits({ events }: Recording, path: EventId[]): EventId[] {
  return path.flatMap((event, place) => {
    const lane = events.operator(events.kind(event) === Kind.Subscribe ? events.subscription(event) : event);
    const wait = events
      .effects(path[place - 1] ?? 0)
      .find((id) => id < event && events.kind(id) === Kind.Fate && events.operator(id) === lane);
    return wait ? [wait, event] : [event];
  });
}

/** The step before an event on the way from its trigger. */
export function causeOf(recording: Recording, event: EventId): EventId {
  return pathFromTrigger(recording, event).at(-2) ?? 0;
}

const SHOWN_EFFECTS: number[] = [Kind.Action, Kind.Next, Kind.Error, Kind.Fate, Kind.Stray];

/** The first value that came of an event; a mere wait or refusal only if nothing else did. */
export function effectOf({ events }: Recording, event: EventId): EventId {
  const source =
    events.kind(event) === Kind.Fate || events.kind(event) === Kind.Subscribe ? events.cause(event) : event;
  const effects = [...new Set([...events.effects(event), ...events.effects(source)])].filter(
    (id) => id > event && SHOWN_EFFECTS.includes(events.kind(id)),
  );
  return effects.find((id) => events.kind(id) !== Kind.Fate) ?? effects[0] ?? 0;
}
