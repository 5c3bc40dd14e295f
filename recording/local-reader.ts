import { readLocalSource } from './labels/local-source';
import { resolveLabels } from './labels/resolve';
import type { ReaderMessage, Transport } from './protocol';
import { Reader } from './reader';
import type { Recording } from './recording';

const MAX_BACKLOG_LENGTH = 16_000_000;

/** A transport for a store in this process, and a way to get its recording, complete and labelled. */
export function createLocalReader(): {
  transport: Transport;
  reader: Reader;
  settle: () => Promise<Recording>;
} {
  const reader = new Reader(false);
  const stores = new Set<(message: string) => void>();
  const tellStores = (message: string): void => stores.forEach((store) => store(message));
  let receive: (message: string) => void;
  let backlog: string[] = [];
  let backlogLength = 0;

  function readBacklog(): void {
    const batches = backlog;
    backlog = [];
    backlogLength = 0;
    for (const batch of batches) receive(batch);
  }

  /** Batches wait unread until something is asked, which keeps parsing them off the app's path. */
  function take(message: string): void {
    if (!message.startsWith('{"type":"batch"')) {
      // Structure does not depend on events, but a fault or a reply does.
      if (!message.startsWith('{"type":"structure"')) readBacklog();
      receive(message);
      return;
    }
    backlog.push(message);
    backlogLength += message.length;
    if (backlogLength > MAX_BACKLOG_LENGTH) readBacklog();
    for (const { id } of reader.stores)
      tellStores(JSON.stringify({ type: 'ack', store: id } satisfies ReaderMessage));
  }

  reader.attach(
    {
      send(message) {
        tellStores(message);
        readBacklog();
      },
      listen: (handler) => ((receive = handler), () => {}),
    },
    'top',
  );
  return {
    reader,
    transport: { send: take, listen: (handler) => (stores.add(handler), () => stores.delete(handler)) },
    async settle() {
      const store = reader.stores.at(-1);
      if (!store) {
        throw new Error(
          reader.mismatch ??
            'This recorder has no store. Pass it to inspectEpics(…, { transport: recorder }).',
        );
      }
      store.flush();
      await resolveLabels(store.recording, readLocalSource);
      return store.recording;
    },
  };
}
