import { replayLength } from '../rxjs/replays';
import type { Stream } from '../rxjs/types';
import type { Cause } from './cause';
import { causeOf, context } from './context';
import type { Session } from './session';

/** What put each of a subject's remembered values there, oldest first. A token leads to the cause. */
const histories = new WeakMap<Stream, object[]>();
/** By session, so that a subject that outlives a store does not keep it alive. */
const causes = new WeakMap<Session, WeakMap<object, Cause>>();

/** Notes the cause of a value that a subject keeps for later, since no subscriber may be there to see it. */
export function noteReplayable(subject: Stream): void {
  const length = replayLength(subject);
  if (length === 0) return;
  const { frame } = context;
  let history = histories.get(subject);
  if (!history && !frame) return;
  if (!history) histories.set(subject, (history = []));
  const token = {};
  history.push(token);
  while (history.length > length) history.shift();
  if (!frame) return;
  const { session } = frame.watch;
  causes.set(session, (causes.get(session) ?? new WeakMap()).set(token, causeOf(frame)));
}

/** The cause of the value that a subject replays to a new subscriber as its `index`th. */
export function replayedCause(subject: Stream, index: number, session: Session): Cause | undefined {
  const history = histories.get(subject);
  const token = history?.[history.length - replayLength(subject) + index];
  return token && causes.get(session)?.get(token);
}
