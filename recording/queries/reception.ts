import { fateOf, type FinalFate } from '../analysis/fates';
import { operatorLabel } from '../labels/names';
import { appEpics, chainEndingIn } from '../model/outline';
import { Kind, type EpicId, type EventId, type OperatorId, type OperatorRecord } from '../protocol';
import type { Recording } from '../model/recording';
import { outerListeners, spelledTypes } from '../analysis/listeners';
import { flowCountsOf } from './flow-counts';
import { consequenceAt, type Consequence } from './consequences';
import { descendantsOf } from '../analysis/descendants';
import { listeningAt, type Listening } from '../analysis/listening';

/** More events than it takes to hand one action to every epic. */
const MAX_DELIVERY = 5000;

/** As far as a value got in an epic. */
export interface Stop {
  operator: OperatorId;
  /** 0 where the first operator rejected the action, which leaves no event. */
  event: EventId;
  fate: Exclude<FinalFate, 'released'> | 'consumed';
}

/** What one epic did with one action. */
export type Reception = { epic: EpicId } & (
  | { verdict: 'taken'; consequences: Consequence[]; stop: Stop | null; throughState: boolean }
  | { verdict: 'dropped'; stop: Stop }
  | { verdict: 'missed'; absence: NonNullable<Listening['absence']> | 'branch-ended' }
);

export interface Receptions {
  /** One for each of the app's epics, the most telling first. None if the dispatch threw. */
  all: Reception[];
  /** Events that would decide this were dropped, or too many to follow. */
  incomplete: boolean;
}

/** Which epics took an action, where each of the others dropped it, and which were not listening. */
export function receptionsOf(recording: Recording, action: EventId, only?: EpicId): Receptions {
  if (recording.events.end(action)) return { all: [], incomplete: false };
  const { ids, truncated } = descendantsOf(recording, action);
  const reached = new Map<EpicId, EventId[]>();
  for (const id of ids) {
    const epic = recording.epicOf(id);
    if (!reached.get(epic)?.push(id)) reached.set(epic, [id]);
  }
  const epics = only ? [only] : appEpics(recording).map(({ id }) => id);
  return {
    all: epics
      .map((epic) => receive(recording, action, epic, reached.get(epic) ?? []))
      .toSorted((a, b) => rank(a) - rank(b)),
    incomplete: truncated || gapFollows(recording, action),
  };
}

/** A near miss or a dead epic is more likely what someone is looking for than one that wants other types. */
function rank(reception: Reception): number {
  if (reception.verdict === 'taken') return 0;
  if (reception.verdict === 'dropped') return reception.stop.event ? 1 : 3;
  return reception.absence === 'never' ? 4 : 2;
}

function gapFollows({ events, actions }: Recording, action: EventId): boolean {
  const next = actions.ids.at(actions.ids.indexFrom(action) + 1) || events.next;
  for (let id = action + 1; id < Math.min(next, action + MAX_DELIVERY); id++)
    if (!events.has(id)) return true;
  return false;
}

function receive(recording: Recording, action: EventId, epic: EpicId, reached: EventId[]): Reception {
  const consequences = reached.flatMap((id) => consequenceAt(recording, action, id) ?? []);
  const { lanes, absence } = listeningAt(recording, epic, action);
  const asAction = reached.filter((id) => !startsFromState(recording, id));
  const throughState = reached.length > 0 && startsFromState(recording, reached[0]!);
  if (consequences.length > 0) {
    const emitted = consequences.some(({ relation }) => relation === 'emitted' || relation === 'contributed');
    const stop = emitted ? null : lastFate(recording, reached);
    return { epic, verdict: 'taken', consequences, stop, throughState };
  }

  // A selector on `state$` runs for every action, which is not what anyone means by taking it.
  const relevant = absence === 'never' ? reached : asAction;
  const stop = lastFate(recording, relevant) ?? lastValue(recording, relevant);
  if (stop) {
    const kept = stop.fate === 'held' || stop.fate === 'queued' || stop.fate === 'consumed';
    return kept
      ? { epic, verdict: 'taken', consequences, stop, throughState: absence === 'never' }
      : { epic, verdict: 'dropped', stop };
  }
  if (absence) return { epic, verdict: 'missed', absence };
  if (wasForEndedBranch(recording, epic, action, lanes))
    return { epic, verdict: 'missed', absence: 'branch-ended' };
  const { consumer, id } = lanes[0]!;
  return { epic, verdict: 'dropped', stop: { operator: consumer || id, event: 0, fate: 'filtered' } };
}

/** Whether the branch of a `merge` that takes this type had ended, while the epic's other branches went on. */
function wasForEndedBranch(
  recording: Recording,
  epic: EpicId,
  action: EventId,
  open: OperatorRecord[],
): boolean {
  const type = recording.actions.get(action)?.type ?? '';
  const takes = ({ id }: OperatorRecord): boolean =>
    flowCountsOf(recording).taken.get(id)?.has(type) || spelledTypes(recording, id).includes(type);
  const hadStarted = ({ id }: OperatorRecord): boolean => recording.eventsOf(id).at(0) < action;
  const branches = outerListeners(recording, epic).filter(takes);
  return branches.length > 0 && branches.every((lane) => !open.includes(lane) && hadStarted(lane));
}

function startsFromState(recording: Recording, id: EventId): boolean {
  const lane = recording.operators.get(recording.events.operator(id));
  return lane !== undefined && chainEndingIn(recording, lane).operators[0]?.source === 'state$';
}

function lastFate(recording: Recording, reached: EventId[]): Stop | null {
  for (const event of reached.toReversed()) {
    if (recording.events.kind(event) !== Kind.Fate) continue;
    const { fate } = fateOf(recording, event);
    if (fate === 'released') continue;
    const operator = recording.events.operator(event);
    // An epic that only has side effects ends in this on purpose.
    const consumed = operatorLabel(recording, operator).name === 'ignoreElements';
    return { operator, event, fate: consumed ? 'consumed' : fate };
  }
  return null;
}

/** A value that went into a notifier, or into a subscription made by hand, ends with no Fate event. */
function lastValue({ events, operators }: Recording, reached: EventId[]): Stop | null {
  const event = reached.findLast((id) => events.kind(id) === Kind.Next);
  if (!event) return null;
  const lane = events.operator(event);
  return { operator: operators.get(lane)?.consumer || lane, event, fate: 'consumed' };
}
