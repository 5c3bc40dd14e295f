import type { Session } from '../session';
import type { Cause } from '../tracking/cause';
import { causeOf, context } from '../tracking/context';
import type { Stream } from './types';

/** What put each of a subject's remembered values there, oldest first; null for one from outside the epics. */
const histories = new WeakMap<Stream, ({ session: Session; cause: Cause } | null)[]>();
const hooked = new WeakSet<Stream>();

/** How many values a BehaviorSubject or ReplaySubject would give a new subscriber. RxJS has no public count. */
function replayLength(subject: Stream): number {
  const buffer = subject._buffer ?? subject._events;
  if (!Array.isArray(buffer)) return '_value' in subject ? 1 : 0;
  return subject._buffer && subject._infiniteTimeWindow === false ? buffer.length / 2 : buffer.length;
}

/** Notes the cause of each value that a subject keeps for later, since no subscriber may be there to see it. */
export function hookReplays(subjectPrototype: Stream): void {
  if (hooked.has(subjectPrototype)) return;
  hooked.add(subjectPrototype);
  const original = subjectPrototype.next as (this: Stream, value: unknown) => void;
  subjectPrototype.next = function next(this: Stream, value: unknown): void {
    const length = replayLength(this);
    if (length > 0) remember(this, length);
    original.call(this, value);
  };
}

function remember(subject: Stream, length: number): void {
  const { frame } = context;
  let history = histories.get(subject);
  if (!history && !frame) return;
  if (!history) histories.set(subject, (history = []));
  history.push(frame && { session: frame.watch.session, cause: causeOf(frame) });
  while (history.length > length) history.shift();
}

/** The cause of the value that a subject replays to a new subscriber as its `index`th. */
export function replayedCause(subject: Stream, index: number, session: Session): Cause | undefined {
  const history = histories.get(subject);
  const entry = history?.[history.length - replayLength(subject) + index];
  return entry?.session === session ? entry.cause : undefined;
}
