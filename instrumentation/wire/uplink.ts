import {
  PROTOCOL_VERSION,
  type EventId,
  type PageMessage,
  type ReaderMessage,
  type Transport,
} from '../../recording/protocol';
import type { Session } from '../session';
import { later } from '../timers';
import { ScriptReader } from './script-reader';

const MAX_UNACKNOWLEDGED = 16;
const FLUSH_DELAY = 50;
/** Even if every character needs an escape, a part stays under the wire's limit. */
const SOURCE_PART = 150_000;

interface Reading {
  next: EventId;
  live: boolean;
  unacknowledged: number;
}

/** The page's end of the wire. It sends no event until a reader asks, and no faster than that reader takes them. */
export class Uplink {
  readonly store = randomId();
  private greeted = false;
  private reading: Reading | null = null;
  private flushIsDue = false;
  private readonly scripts = new ScriptReader();

  constructor(
    private readonly session: Session,
    private readonly transport: Transport,
  ) {}

  open(): void {
    this.transport.listen((text) => this.contain(() => this.receive(parse(text))));
    this.send({ type: 'ready' });
  }

  announce(): void {
    if (this.greeted)
      this.send({ type: 'store', version: PROTOCOL_VERSION, store: this.store, info: this.session.info });
  }

  flushSoon(): void {
    if (this.flushIsDue || !this.reading?.live) return;
    this.flushIsDue = true;
    later(() => {
      this.flushIsDue = false;
      this.contain(() => this.flush());
    }, FLUSH_DELAY);
  }

  /** Sends what the reader lacks. A reader in this process answers from inside `send`. */
  pump(): void {
    const { reading, store } = this;
    const { structure, log } = this.session;
    if (!reading) return;
    for (let changes; (changes = structure.takeChanges());)
      this.send({ type: 'structure', store, ...changes });

    while (this.reading === reading && reading.unacknowledged < MAX_UNACKNOWLEDGED) {
      const batch = log.ring[log.ring.findLastIndex(({ first, count }) => first + count <= reading.next) + 1];
      if (!batch) return;
      reading.next = batch.first + batch.count;
      reading.unacknowledged++;
      this.transport.send(batch.message);
    }
  }

  private flush(): void {
    this.session.log.seal();
    this.pump();
  }

  /** Unlike `guard`, also runs after a fault, so that the reader can get what was recorded before it. */
  private contain(work: () => void): void {
    try {
      work();
    } catch (fault) {
      this.session.fail(fault);
    }
  }

  private receive(message: ReaderMessage | null): void {
    if (message?.type === 'hello') {
      this.greeted = true;
      this.announce();
    } else if (message?.type === 'stop') {
      this.greeted = false;
      this.reading = null;
    } else if (message?.store === this.store) {
      this.answer(message);
    }
  }

  private answer(message: Extract<ReaderMessage, { store: string }>): void {
    const { store } = this;
    if (message.type === 'read') {
      this.reading = { next: message.from, live: message.live, unacknowledged: 0 };
      this.session.structure.resendAll();
      this.flush();
    } else if (message.type === 'flush') {
      this.flush();
    } else if (message.type === 'ack' && this.reading) {
      this.reading.unacknowledged = Math.max(0, this.reading.unacknowledged - 1);
      this.pump();
    } else if (message.type === 'value' && Array.isArray(message.path)) {
      const json = this.session.values.fetch(message.event, message.path, Number(message.offset) || 0);
      this.send({ type: 'value', store, request: message.request, value: json && JSON.parse(json) });
    } else if (message.type === 'source') {
      void this.scripts
        .read(String(message.url), this.session.structure.sites.all)
        .then((text) => this.contain(() => this.sendSource(message.request, text)));
    }
  }

  private sendSource(request: number, text: string | undefined): void {
    let start = 0;
    do {
      const part = text?.slice(start, (start += SOURCE_PART));
      this.send({
        type: 'source',
        store: this.store,
        request,
        text: part,
        more: start < (text?.length ?? 0),
      });
    } while (start < (text?.length ?? 0));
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
