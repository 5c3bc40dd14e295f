import { LiveStore } from './live-store';
import { describeMismatch, parsePageMessage } from './page-messages';
import { PROTOCOL_VERSION, type ReaderMessage, type StoreInfo, type Transport } from '../protocol';

/** A page cannot make the reader hold more stores than this for one frame. */
const MAX_STORES_A_FRAME = 200;

/** The reading end of the wire: finds the stores behind any number of transports and keeps their recordings. */
export class Reader {
  /** In the order that they were found. Replaced, never changed, so that a view can compare. */
  stores: readonly LiveStore[] = [];
  /** Set when a page speaks another version of the protocol: says which side to update. */
  mismatch: string | null = null;
  /** How many messages were dropped as malformed or oversized. */
  rejected = 0;
  private readonly listeners = new Set<() => void>();

  /** With `live`, pages send events as they happen; without, when a batch is full or flushed. */
  constructor(private readonly live: boolean) {}

  /** Reads the stores of one frame until the returned function is called. A known store carries on. */
  attach(transport: Transport, frame: string): () => void {
    const send = (message: ReaderMessage): void => transport.send(JSON.stringify(message));
    const greet = (): void => send({ type: 'hello', version: PROTOCOL_VERSION });

    const stopListening = transport.listen((text) => {
      const message = parsePageMessage(text);
      if (!message) {
        this.rejected++;
        this.changed();
      } else if (message.type === 'ready') {
        greet();
      } else if (message.type === 'mismatch') {
        this.mismatch = describeMismatch(message);
        this.changed();
      } else if (message.type === 'store') {
        this.found(message.store, message.info, frame, send);
      } else if (message.type === 'gone') {
        this.storeIn(frame, message.store)?.disconnect();
        this.changed();
      } else {
        // What was posted for an earlier connection may still arrive, and would look like a gap.
        const store = this.storeIn(frame, message.store);
        if (store?.isConnectedBy(send)) store.receive(message);
      }
    });
    greet();

    return () => {
      stopListening();
      for (const store of this.stores) if (store.isConnectedBy(send)) store.disconnect();
      this.changed();
    };
  }

  forget(store: LiveStore): void {
    store.disconnect();
    this.stores = this.stores.filter((other) => other !== store);
    this.changed();
  }

  /** Calls `listener` when a store is found, connected, disconnected or forgotten, or a message is rejected. */
  subscribe(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  private storeIn(frame: string, id: string): LiveStore | undefined {
    return this.stores.find((store) => store.id === id && store.frame === frame);
  }

  private found(id: string, info: StoreInfo, frame: string, send: (message: ReaderMessage) => void): void {
    let store = this.storeIn(frame, id);
    if (store) {
      store.recording.setInfo(info);
      if (store.isConnectedBy(send)) return;
    } else {
      if (this.stores.filter((other) => other.isConnectedBy(send)).length >= MAX_STORES_A_FRAME) return;
      store = new LiveStore(id, info, frame);
      this.stores = [...this.stores, store];
    }
    store.connect(send, this.live);
    this.changed();
  }

  private changed(): void {
    for (const listener of this.listeners) listener();
  }
}
