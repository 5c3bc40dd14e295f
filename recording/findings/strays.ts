import { Kind, Origin, type EventId } from '../protocol';
import type { Recording } from '../model/recording';
import { isTagged, preview } from '../model/snapshots';

/** How Redux turns down a value, in development and in production. */
const REFUSAL = /must be plain objects|"type" property|Redux error #(7|8|17)\b/;

/** Whether a Threw event is the store turning an output down, and not a reducer or a thunk that failed. */
export function isRefusal(recording: Recording, threw: EventId): boolean {
  const output = recording.events.cause(threw);
  const value = recording.valueOf(output);
  const isFunction = isTagged(value) && value.$ === 'function';
  return (
    (recording.events.kind(output) === Kind.Stray && !isFunction) ||
    REFUSAL.test(preview(recording.valueOf(threw), 200))
  );
}

/** Whether a Threw event is about an epic's output. A throw from `store.dispatch` goes to its caller instead. */
export function isAboutOutput({ events }: Recording, threw: EventId): boolean {
  const output = events.cause(threw);
  return (
    events.kind(output) === Kind.Stray ||
    (events.kind(output) === Kind.Action && events.detail(output) === Origin.Emitted)
  );
}
