import { Kind, type EventId, type Milliseconds, type OperatorId } from './protocol';

/** Slots in a full table. Dropping EVICTION_STEP at a time leaves more than two million. */
export const TABLE_CAPACITY = 1 << 21;
const EVICTION_STEP = 1 << 16;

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
  private mask = 1023;
  private columns = createColumns(this.mask + 1);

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
    const slot = id & this.mask;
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
    if (row.cause >= this.first) columns.lastEffect[row.cause & this.mask] = id;

    const ended = endedBy(row);
    if (ended >= this.first) columns.end[ended & this.mask] = id;
    return id;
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

  restartAt(id: EventId): void {
    this.first = this.next = id;
    this.mask = 1023;
    this.columns = createColumns(this.mask + 1);
  }

  private read(column: Columns[keyof Columns], id: EventId): number {
    return id >= this.first && id < this.next ? column[id & this.mask]! : 0;
  }

  private claim(): EventId {
    const count = this.next - this.first;
    if (count >= this.capacity) this.first += Math.min(EVICTION_STEP, Math.ceil(this.capacity / 8));
    else if (count > this.mask) this.grow();
    return this.next++;
  }

  private grow(): void {
    const slots = this.mask + 1;
    const grown = createColumns(slots * 2);
    // With the old ring in both halves, every id finds its row under the wider mask.
    for (const name of Object.keys(grown) as (keyof Columns)[]) {
      grown[name].set(this.columns[name]);
      grown[name].set(this.columns[name], slots);
    }
    this.columns = grown;
    this.mask = slots * 2 - 1;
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
