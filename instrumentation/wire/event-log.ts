import {
  type Batch,
  type EpicId,
  type EventId,
  type Kind,
  type Link,
  type Milliseconds,
  type OperatorId,
  type SiteId,
} from '../../recording/protocol';
import type { Uplink } from './uplink';

/** An open batch is copied by each young collection that it outlives, so a small one is cheaper. */
const BATCH_EVENTS = 256;
/** A batch is sealed past this much text, which leaves room for one more of the largest values. */
const BATCH_TEXT = 200_000;
const RING_TEXT = 8_000_000;

export interface SealedBatch {
  first: EventId;
  count: number;
  message: string;
}

/** Numbers events, seals them into messages, and keeps the newest of those in a ring. */
export class EventLog {
  readonly ring: SealedBatch[] = [];
  /** The id that the next event gets. */
  next: EventId = 1;
  now: Milliseconds = 0;

  private keepOpen = false;
  private first: EventId = 1;
  private batchTime: Milliseconds = 0;
  private lastTime: Milliseconds = 0;
  private cells: number[] = [];
  private values: string[] = [];
  private links: number[] = [];
  private actions: Batch['actions'] = [];
  private textLength = 0;
  private ringText = 0;
  private readonly batchEvents: number;

  constructor(
    private readonly uplink: Uplink,
    readonly maxEvents: number,
    private clock: number,
  ) {
    this.batchEvents = Math.min(BATCH_EVENTS, Math.ceil(maxEvents / 4));
  }

  /** The oldest event that a reader could still get. */
  get oldest(): EventId {
    return this.ring[0]?.first ?? this.first;
  }

  /** Reads `Date`, which fake timers fake too. A clock that is set back only stands still. */
  readClock(): void {
    const clock = Date.now();
    if (clock > this.clock) this.now += Math.min(Math.round(clock - this.clock), 2 ** 30);
    this.clock = clock;
  }

  /** `value` is a snapshot's JSON, the event that owns one already, or 0 for none. */
  add(
    kind: Kind,
    detail: number,
    operator: OperatorId,
    subscription: EventId,
    cause: EventId,
    trigger: EventId,
    value: string | EventId,
    by: OperatorId,
  ): EventId {
    const count = this.next - this.first;
    if ((count >= this.batchEvents || this.textLength > BATCH_TEXT) && !this.keepOpen) this.seal();
    if (this.next === this.first) this.uplink.flushSoon();

    const id = this.next++;
    let valueCell = 1;
    if (typeof value === 'string') {
      this.values.push(value);
      this.textLength += value.length;
    } else {
      valueCell = value && id - value + 1;
    }
    this.cells.push(
      kind,
      detail,
      // An integer keeps the whole list one of small integers, which is much quicker to print.
      (this.now - this.lastTime) | 0,
      operator,
      subscription && id - subscription,
      cause && id - cause,
      trigger && id - trigger,
      valueCell,
      by,
    );
    this.lastTime = this.now;
    return id;
  }

  /** Gives the newest event another parent. */
  link(parent: EventId, link: Link): void {
    const id = this.next - 1;
    this.links.push(id - this.first, id - parent, link);
    this.textLength += 16;
  }

  /** Describes the newest event, an action. */
  describeAction(type: string, epic: EpicId, site: SiteId): void {
    this.actions.push([type, epic, site]);
    this.textLength += type.length;
  }

  /** Keeps the batch open until the result is called with the real type and value of the newest action. */
  reserveAction(): (type: string, value: string) => void {
    const { values } = this;
    const [entry, slot] = [this.actions.at(-1)!, values.length - 1];
    this.keepOpen = true;
    return (type, value) => {
      this.keepOpen = false;
      entry[0] = type;
      values[slot] = value;
    };
  }

  seal(): void {
    const count = this.next - this.first;
    if (count === 0) return;
    const { first, batchTime: time, cells: events, links, actions } = this;
    const head = JSON.stringify({
      type: 'batch',
      store: this.uplink.store,
      first,
      time,
      events,
      links,
      actions,
    });
    const message = `${head.slice(0, -1)},"values":[${this.values.join()}]}`;
    this.first = this.next;
    this.batchTime = this.lastTime;
    this.cells = [];
    this.values = [];
    this.links = [];
    this.actions = [];
    this.textLength = 0;
    this.keepOpen = false;

    this.ring.push({ first, count, message });
    this.ringText += message.length;
    this.uplink.pump();
    while (
      this.ring.length > 1 &&
      (this.next + this.batchEvents - this.oldest > this.maxEvents || this.ringText > RING_TEXT)
    ) {
      this.ringText -= this.ring.shift()!.message.length;
    }
  }
}
