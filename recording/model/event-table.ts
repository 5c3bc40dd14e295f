import { Kind, type EventId, type Milliseconds, type OperatorId } from '../protocol';

/** Slots in a full table. */
export const TABLE_CAPACITY = 2_400_000;
/** Leaves two million. A large step is a rare one, and indexes and findings are rebuilt after each. */
const EVICTED_SHARE = 1 / 6;
const FIRST_SLOTS = 16;
/** A table doubles up to this size. Past it, it grows by a fifth, so that spare slots cost little for each event. */
const SMALL_TABLE = 1 << 17;

export interface EventRow {
  kind: Kind;
  detail: number;
  time: Milliseconds;
  operator: OperatorId;
  subscription: EventId;
  cause: EventId;
  trigger: EventId;
  /** The event that owns the snapshot of this one's value. */
  valueOwner: EventId;
  by: OperatorId;
}

function createColumns(slots: number) {
  return {
    kind: new Uint8Array(slots),
    detail: new Uint8Array(slots),
    time: new Float64Array(slots),
    operator: new Uint32Array(slots),
    subscription: new Uint32Array(slots),
    cause: new Uint32Array(slots),
    trigger: new Uint32Array(slots),
    valueOwner: new Uint32Array(slots),
    by: new Uint32Array(slots),
    end: new Uint32Array(slots),
    lastEffect: new Uint32Array(slots),
    previousSibling: new Uint32Array(slots),
  };
}
type Columns = ReturnType<typeof createColumns>;

/**
 * The events from `first` up to `next`, one array a column, in a ring. The protocol says what each column
 * means. Any id outside that span reads as Kind.Missing with zeros, so a walk needs no bounds checks.
 */
export class EventTable {
  first: EventId = 1;
  next: EventId = 1;
  /** The id in slot 0. */
  private base: EventId = 1;
  private slots = FIRST_SLOTS;
  private columns = createColumns(FIRST_SLOTS);

  constructor(private readonly capacity = TABLE_CAPACITY) {}

  has(id: EventId): boolean {
    return this.kind(id) !== Kind.Missing;
  }
  kind(id: EventId): Kind {
    return this.read(this.columns.kind, id) as Kind;
  }
  detail(id: EventId): number {
    return this.read(this.columns.detail, id);
  }
  /** Never falls as ids rise, across missing events too. */
  time(id: EventId): Milliseconds {
    return this.read(this.columns.time, id);
  }
  operator(id: EventId): OperatorId {
    return this.read(this.columns.operator, id);
  }
  subscription(id: EventId): EventId {
    return this.read(this.columns.subscription, id);
  }
  cause(id: EventId): EventId {
    return this.read(this.columns.cause, id);
  }
  trigger(id: EventId): EventId {
    return this.read(this.columns.trigger, id);
  }
  valueOwner(id: EventId): EventId {
    return this.read(this.columns.valueOwner, id);
  }
  by(id: EventId): OperatorId {
    return this.read(this.columns.by, id);
  }
  /** The Error, Complete or Unsubscribe that ended a Subscribe event, or the Threw of an Action or a Stray. */
  end(id: EventId): EventId {
    return this.read(this.columns.end, id);
  }

  /** The events whose `cause` is `id`, oldest first. */
  effects(id: EventId): EventId[] {
    const { lastEffect, previousSibling } = this.columns;
    const effects: EventId[] = [];
    for (let effect = this.read(lastEffect, id); effect; effect = this.read(previousSibling, effect)) {
      effects.push(effect);
    }
    return effects.toReversed();
  }

  push(row: EventRow): EventId {
    const id = this.claim();
    const slot = this.slotOf(id);
    const columns = this.columns;
    columns.kind[slot] = row.kind;
    columns.detail[slot] = row.detail;
    columns.time[slot] = row.time;
    columns.operator[slot] = row.operator;
    columns.subscription[slot] = row.subscription;
    columns.cause[slot] = row.cause;
    columns.trigger[slot] = row.trigger;
    columns.valueOwner[slot] = row.valueOwner;
    columns.by[slot] = row.by;
    columns.end[slot] = 0;
    columns.lastEffect[slot] = 0;
    columns.previousSibling[slot] = this.read(columns.lastEffect, row.cause);
    if (row.cause >= this.first) columns.lastEffect[this.slotOf(row.cause)] = id;

    const ended = endedBy(row);
    if (ended >= this.first) columns.end[this.slotOf(ended)] = id;
    return id;
  }

  /** Changes an event that is held and has had no cause. */
  reassign(id: EventId, row: Pick<EventRow, 'detail' | 'operator' | 'cause' | 'trigger'>): void {
    const { columns } = this;
    const slot = this.slotOf(id);
    for (const name of ['detail', 'operator', 'cause', 'trigger'] as const) columns[name][slot] = row[name];
    if (row.cause < this.first) return;

    // A cause's effects are chained from the newest to the oldest, and this one may belong in between.
    let [column, at] = [columns.lastEffect, this.slotOf(row.cause)];
    while (column[at]! > id) [column, at] = [columns.previousSibling, this.slotOf(column[at]!)];
    columns.previousSibling[slot] = column[at]!;
    column[at] = id;
  }

  /** Leaves the ids before `id` missing. */
  skipTo(id: EventId): void {
    if (this.first === this.next || id - this.next >= this.capacity) {
      this.restartAt(id);
      return;
    }
    const missing = { ...MISSING_ROW, time: this.time(this.next - 1) };
    while (this.next < id) this.push(missing);
  }

  /** Room for the `expected` events saves growing, which copies every column in one go. */
  restartAt(id: EventId, expected = 0): void {
    this.first = this.next = this.base = id;
    this.slots = Math.min(this.capacity, Math.max(FIRST_SLOTS, expected));
    this.columns = createColumns(this.slots);
  }

  private slotOf(id: EventId): number {
    const slot = id - this.base;
    return slot < this.slots ? slot : slot - this.slots;
  }

  private read(column: Columns[keyof Columns], id: EventId): number {
    return id >= this.first && id < this.next ? column[this.slotOf(id)]! : 0;
  }

  private claim(): EventId {
    if (this.next - this.first === this.slots) {
      if (this.slots < this.capacity) this.grow();
      else this.evict();
    }
    return this.next++;
  }

  /** The ring wraps only once it has its full size, so growing moves no row. */
  private grow(): void {
    this.slots = Math.min(this.capacity, Math.ceil(this.slots * (this.slots < SMALL_TABLE ? 2 : 1.2)));
    const grown = createColumns(this.slots);
    for (const name of Object.keys(grown) as (keyof Columns)[]) grown[name].set(this.columns[name]);
    this.columns = grown;
  }

  private evict(): void {
    this.first += Math.round(this.slots * EVICTED_SHARE);
    if (this.first >= this.base + this.slots) this.base += this.slots;
  }
}

const MISSING_ROW: EventRow = {
  kind: Kind.Missing,
  detail: 0,
  time: 0,
  operator: 0,
  subscription: 0,
  cause: 0,
  trigger: 0,
  valueOwner: 0,
  by: 0,
};

function endedBy({ kind, subscription, cause }: EventRow): EventId {
  if (kind === Kind.Threw) return cause;
  return kind === Kind.Error || kind === Kind.Complete || kind === Kind.Unsubscribe ? subscription : 0;
}
