import { enclosingSubscriptions } from '../analysis/inners';
import { Kind, type EventId, type OperatorId } from '../protocol';
import type { Recording } from '../model/recording';
import { isOpenAt, type InnerHistory, type Suspect } from './inner-history';

/** Between two values, a lane sees only subscriptions begin and end. */
const MAX_LOOKBACK = 1000;
/** Between a dispatch and the end of its inner lie only the epics' reactions to it. */
const MAX_LOOKAHEAD = 200;

/** The inner, or the value, that a dispatch most likely came of. */
export interface Work {
  cause: EventId;
  guess: boolean;
  /** It has completed, so it can be behind the dispatch only if it did not wait for it. */
  isOver: boolean;
  /** To be told, if it is chosen. */
  suspect?: Suspect;
}

/** Picks among the inners of some operators. Null if they have opened none that is still held. */
export function innerBehind(
  recording: Recording,
  histories: InnerHistory[],
  action: EventId,
  isAwaited: boolean,
): Work | null {
  const { events } = recording;
  for (const history of histories) history.advanceTo(action);
  const suspects = histories.flatMap((history) => history.suspects).toSorted((a, b) => a.inner - b.inner);
  if (suspects.length === 0) {
    const newest = Math.max(0, ...histories.map((history) => history.newest));
    return events.has(newest) ? { cause: newest, guess: true, isOver: true } : null;
  }

  const lastFinished = Math.max(...histories.map((history) => history.lastFinished));
  const suspect = likeliest(recording, suspects, action, lastFinished);
  const cause = suspect.inner;
  const differs = (inner: EventId): boolean => inner !== 0 && events.trigger(inner) !== events.trigger(cause);
  // Code that no inner waits for may have been started by one that is long over.
  const hasRival =
    suspects.some(({ inner }) => differs(inner)) ||
    (!isAwaited && histories.some(({ hasSeveralTriggers, newest }) => hasSeveralTriggers || differs(newest)));
  return { cause, guess: hasRival || !isOpenAt(recording, cause, action), isOver: false, suspect };
}

/** Work mostly ends in the order that it began, so failing better evidence this is the oldest that is still due. */
function likeliest(
  recording: Recording,
  suspects: Suspect[],
  action: EventId,
  lastFinished: EventId,
): Suspect {
  if (suspects.length === 1) return suspects[0]!;
  const outer = new Set(suspects.flatMap(({ inner }) => [...enclosingSubscriptions(recording, inner)]));
  const innermost = suspects.filter(({ inner }) => !outer.has(inner));
  const isOpen = ({ inner }: Suspect): boolean => isOpenAt(recording, inner, action);
  return (
    firstToAnswer(recording, innermost.filter(isOpen), action) ??
    innermost.find(
      (suspect) => !suspect.hasDispatched && (isOpen(suspect) || suspect.inner > lastFinished),
    ) ??
    innermost.at(-1)!
  );
}

/** A dispatch is often the last thing that an async callback does, so its inner emits or ends straight after. */
function firstToAnswer(
  { events, actions }: Recording,
  open: Suspect[],
  action: EventId,
): Suspect | undefined {
  const { site } = actions.get(action)!;
  for (let id = action + 1; id <= action + MAX_LOOKAHEAD && events.has(id); id++) {
    const kind = events.kind(id);
    // The clock may tick once in between.
    if (events.time(id) - events.time(action) > 1) break;
    if (kind === Kind.Action && actions.get(id)!.site === site) break;
    if (kind !== Kind.Next && kind !== Kind.Error) continue;
    const answering = open.find(({ inner }) => inner === events.subscription(id));
    if (answering) return answering;
  }
  return undefined;
}

/** The newest value that these operators had handled, which can only be a guess. Null if they had none. */
export function valueBehind(recording: Recording, operators: OperatorId[], action: EventId): Work | null {
  const cause = Math.max(0, ...operators.map((operator) => lastValueBefore(recording, operator, action)));
  return cause ? { cause, guess: true, isOver: false } : null;
}

function lastValueBefore(recording: Recording, operator: OperatorId, action: EventId): EventId {
  const lane = recording.eventsOf(operator);
  const end = lane.indexFrom(action);
  for (let index = end - 1; index >= Math.max(0, end - MAX_LOOKBACK); index--) {
    const kind = recording.events.kind(lane.at(index));
    if (kind === Kind.Next || kind === Kind.Fate || kind === Kind.Error) return lane.at(index);
  }
  return 0;
}
