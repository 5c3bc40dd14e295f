// An API client often has a flattening operator of its own, so one request is an inner inside an inner. These
// say which inners to count, so that it is counted once.
import { enclosingInner, openerOf, statusOf } from './inners';
import type { EventId } from '../protocol';
import type { Recording } from '../model/recording';

/** The inner that this one is only a part of, since the same action opened both; 0 if there is none. */
export function wholeOf(recording: Recording, inner: EventId): EventId {
  const outer = enclosingInner(recording, inner);
  return outer && recording.events.trigger(outer) === recording.events.trigger(inner) ? outer : 0;
}

/** Whether an inner was cancelled, other than by going down with the inner around it. */
export function isOutermostCancelled(recording: Recording, inner: EventId): boolean {
  if (statusOf(recording, inner) !== 'cancelled') return false;
  if (!enclosingInner(recording, inner)) return true;
  // Its own `switchMap`, or a `takeUntil` inside it, ends it and leaves the outer one running.
  const { events, operators } = recording;
  const opener = openerOf(recording, inner);
  let canceller = events.by(events.end(inner));
  while (canceller > opener) canceller = operators.get(canceller)?.consumer ?? 0;
  return canceller === opener;
}
