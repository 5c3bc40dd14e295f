import { Kind, type EventId } from '../../recording/protocol';
import type { Stream } from '../rxjs/types';
import type { Session } from './session';
import type { Watch } from './watch';

/** By session, since a stream may outlive a store. */
const feeds = new WeakMap<Session, WeakMap<Stream, EventId>>();

/** A cold stream opens its socket once for each subscriber. Only the page can tell that two have the same stream. */
export function noteFeed({ session, stream, id, isSubject, operator }: Watch): void {
  if (isSubject || operator.hasChildren) return;
  const subscriptions = feeds.get(session) ?? new WeakMap<Stream, EventId>();
  const twin = subscriptions.get(stream);
  feeds.set(session, subscriptions.set(stream, id));
  if (twin) session.log.add(Kind.Twin, 0, 0, id, twin, 0, 0, 0);
}
