import {
  PROTOCOL_VERSION,
  type Command,
  type EventId,
  type HeldInner,
  type PageMessage,
  type ReaderMessage,
  type Snapshot,
  type Transport,
} from '../../recording/protocol';
import type { Weak } from '../platform/older-engines';
import { later } from '../platform/timers';
import { encode } from './batch';
import type { LogListener } from './event-log';
import type { Journal } from './journal';
import { ScriptReader } from './script-reader';

const MAX_UNACKNOWLEDGED = 16;
const FLUSH_DELAY = 50;

interface Reading {
  next: EventId;
  /** Batches from this event on are not sent yet. Only a lazy reader has such a limit. */
  until: EventId;
  live: boolean;
  unacknowledged: number;
}

/** Has the parts of values that their snapshots leave out. */
export interface ValueSource {
  /** A part of an event's value, or undefined where the app holds it no longer. */
  fetch(event: EventId, path: number[], offset: number): Snapshot | undefined;
}

export interface Obeyer {
  /** Gives the reason, if it refuses. */
  obey(command: Command): string | undefined;
}

/** The page's end of the wire. It sends no event until a reader asks, and no faster than that reader takes them. */
export class Uplink implements LogListener {
  private readonly store = randomId();
  private greeted = false;
  private reading: Reading | null = null;
  private flushIsDue = false;
  private readonly scripts = new ScriptReader();
  /** Kept here, since a transport may hold it weakly. */
  private readonly handler = (text: string): void => this.contain(() => this.receive(parse(text)));

  constructor(
    private readonly journal: Journal,
    private readonly transport: Transport,
    private readonly values: ValueSource,
    private readonly obeyer: Weak<Obeyer>,
  ) {}

  open(): void {
    const farewell = JSON.stringify({ type: 'gone', store: this.store } satisfies PageMessage);
    this.transport.listen(this.handler, farewell);
    this.send({ type: 'ready' });
  }

  announce(): void {
    if (this.greeted)
      this.send({ type: 'store', version: PROTOCOL_VERSION, store: this.store, info: this.journal.info });
  }

  listArmed(arms: number[], held: HeldInner[]): void {
    if (this.greeted) this.contain(() => this.send({ type: 'armed', store: this.store, arms, held }));
  }

  changed(): void {
    if (this.flushIsDue || !this.reading?.live) return;
    this.flushIsDue = true;
    later(() => {
      this.flushIsDue = false;
      this.contain(() => this.flush());
    }, FLUSH_DELAY);
  }

  sealed(): void {
    if (this.reading?.until === Infinity) this.pump();
  }

  dropping(id: EventId): void {
    if (this.reading && this.reading.until < id) this.sendUntil(id);
  }

  private sendUntil(id: EventId): void {
    if (this.reading) this.reading.until = Math.max(this.reading.until, id);
    this.pump();
  }

  /** Sends what the reader lacks. A reader in this process answers from inside `send`. */
  private pump(): void {
    const { reading, store } = this;
    const { structure, log } = this.journal;
    if (!reading) return;
    for (let changes; (changes = structure.takeChanges());)
      this.send({ type: 'structure', store, ...changes });

    while (this.reading === reading && reading.unacknowledged < MAX_UNACKNOWLEDGED) {
      const batch = log.batchFrom(reading.next);
      if (!batch || batch.first >= reading.until) return;
      reading.next = batch.first + batch.count;
      reading.unacknowledged++;
      this.transport.send(encode(batch, store));
    }
  }

  private flush(): void {
    this.journal.log.seal();
    this.sendUntil(this.journal.log.next);
  }

  /** Also runs after a fault, so that the reader can get what was recorded before it. */
  private contain(work: () => void): void {
    try {
      work();
    } catch (fault) {
      this.journal.fail(fault);
    }
  }

  private receive(message: ReaderMessage | null): void {
    if (message?.type === 'hello') {
      this.greeted = true;
      this.announce();
    } else if (message?.type === 'stop') {
      this.greeted = false;
      this.reading = null;
      this.obey({ type: 'clear' });
    } else if (message?.store === this.store) {
      this.answer(message);
    }
  }

  private answer(message: Extract<ReaderMessage, { store: string }>): void {
    const { store } = this;
    if (message.type === 'read') {
      this.reading = {
        next: message.from,
        until: message.lazy ? 0 : Infinity,
        live: message.live,
        unacknowledged: 0,
      };
      this.journal.structure.resendAll();
      this.flush();
    } else if (message.type === 'flush') {
      this.flush();
    } else if (message.type === 'ack') {
      if (this.reading) this.reading.unacknowledged = Math.max(0, this.reading.unacknowledged - 1);
      this.pump();
    } else if (message.type === 'value') {
      if (!Array.isArray(message.path)) return;
      const value = this.values.fetch(message['event'], message.path, Number(message.offset) || 0);
      this.send({ type: 'value', store, request: message.request, value });
    } else if (message.type === 'source') {
      void this.scripts.readInParts(String(message.url), this.journal.structure.sites.all, (part) =>
        this.contain(() => this.send({ type: 'source', store, request: message.request, ...part })),
      );
    } else if (typeof message.request === 'number') {
      this.send({ type: 'done', store, request: message.request, refusal: this.obey(message) });
    }
  }

  private obey(command: Command): string | undefined {
    if (!this.journal.info.allowsControl) return 'The app has set `allowControl: false`.';
    const obeyer = this.obeyer.deref();
    return obeyer ? obeyer.obey(command) : 'The store is gone.';
  }

  private send(message: PageMessage): void {
    this.transport.send(JSON.stringify(message));
  }
}

function parse(text: string): ReaderMessage | null {
  try {
    return JSON.parse(text) as ReaderMessage | null;
  } catch {
    return null;
  }
}

let idsSoFar = 0;

/** Leaves `Math.random` alone, which a test may have seeded. */
function randomId(): string {
  const random = globalThis.crypto?.getRandomValues(new Uint32Array(2)).join('') ?? Date.now();
  return `${random}-${++idsSoFar}`;
}
