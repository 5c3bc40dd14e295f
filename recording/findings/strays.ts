import { Kind, type EventId } from '../protocol';
import type { Recording } from '../recording';
import { isTagged, preview } from '../snapshots';

/** Whether a Threw event is the store turning an output down, and not a thunk that ran and failed. */
export function isRefusal(recording: Recording, threw: EventId): boolean {
  const output = recording.events.cause(threw);
  if (recording.events.kind(output) !== Kind.Stray) return false;
  const value = recording.valueOf(output);
  const isFunction = isTagged(value) && value.$ === 'function';
  return !isFunction || /must be plain objects|Redux error #7\b/.test(preview(recording.valueOf(threw), 200));
}
