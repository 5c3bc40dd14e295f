import type { EventId } from '../protocol';
import type { Recording } from './recording';

/**
 * Keeps one index for each recording, and hands `read` only the events from `from` on that it has not seen.
 * The index starts afresh once nothing that it has read is still held, as after a clear, and after a revision.
 */
export function incremental<T>(
  create: () => T,
  read: (index: T, recording: Recording, from: EventId) => void,
): (recording: Recording) => T {
  const indexes = new WeakMap<Recording, { index: T; next: EventId; revision: number }>();
  return (recording) => {
    const { first, next } = recording.events;
    const { revision } = recording;
    let known = indexes.get(recording);
    if (known?.revision !== revision || known.next <= first) {
      indexes.set(recording, (known = { index: create(), next: first, revision }));
    }
    if (known.next < next) read(known.index, recording, known.next);
    known.next = next;
    return known.index;
  };
}
