import type { EventTable } from '../../recording/model/event-table';
import { IdList } from '../../recording/model/id-list';
import type { EventId, Milliseconds } from '../../recording/protocol';

/** A place along the timeline. One unit is one CSS pixel at scale 1. */
export type Position = number;

export const IDLE_AFTER: Milliseconds = 1000;
/** What an idle stretch takes, however long it was. */
export const IDLE_WIDTH: Position = 84;
/** Between two events of one millisecond, so that a cascade reads from left to right. */
const FAN_STEP: Position = 3;

/** How time turns into distance. */
export interface Pace {
  unitsPerMs: number;
  collapsesIdle: boolean;
}

const CHUNK_BITS = 14;
const CHUNK_MASK = (1 << CHUNK_BITS) - 1;

/**
 * Gives every event a position that never falls as ids rise. Time runs evenly, except that idle stretches are
 * cut short and simultaneous events are spread out. An event that is not drawn shares the position before it.
 */
export class Axis {
  /** It knows the events from `first` up to `next`. */
  first: EventId;
  next: EventId;
  end: Position = 0;
  /** Each event that ends an idle stretch. */
  readonly idleEnds = new IdList();

  private readonly chunks: Float64Array[] = [];
  private firstChunk: number;
  private lastTime: Milliseconds | null = null;

  constructor(
    private readonly events: EventTable,
    readonly pace: Pace,
    from: EventId,
  ) {
    this.first = this.next = Math.max(from, events.first);
    this.firstChunk = this.first >>> CHUNK_BITS;
  }

  /** Of the first drawn event. The subscriptions at start-up, which may be long before it, are at 0. */
  get start(): Position {
    return Math.min(this.end, Math.max(FAN_STEP, this.positionOf(this.first)));
  }

  /** From its first event to the last that is drawn. */
  get duration(): Milliseconds {
    return this.lastTime === null ? 0 : this.lastTime - this.events.time(this.first);
  }

  /** Passes over the next event. */
  skip(): void {
    const id = this.next++;
    const chunk = (this.chunks[(id >>> CHUNK_BITS) - this.firstChunk] ??= new Float64Array(CHUNK_MASK + 1));
    chunk[id & CHUNK_MASK] = this.end;
  }

  /** Gives the next event a position of its own, no further left than `atLeast`. */
  place(atLeast: Position): Position {
    const time = this.events.time(this.next);
    const elapsed = time - (this.lastTime ?? time);
    const idle = this.pace.collapsesIdle && elapsed > IDLE_AFTER;
    if (idle) this.idleEnds.push(this.next);
    this.end = Math.max(atLeast, this.end + (idle ? IDLE_WIDTH : FAN_STEP + elapsed * this.pace.unitsPerMs));
    this.lastTime = time;
    this.skip();
    return this.end;
  }

  dropBefore(id: EventId): void {
    this.first = id;
    this.firstChunk += this.chunks.splice(0, (id >>> CHUNK_BITS) - this.firstChunk).length;
    this.idleEnds.dropBefore(id + 1);
  }

  /** An event outside what it knows is at the nearer end. */
  positionOf(id: EventId): Position {
    const known = Math.max(id, this.first);
    if (known >= this.next) return this.end;
    return this.chunks[(known >>> CHUNK_BITS) - this.firstChunk]![known & CHUNK_MASK]!;
  }

  /** The first event at or after `position`; `next` if there is none. */
  eventFrom(position: Position): EventId {
    return this.search((id) => this.positionOf(id) >= position);
  }

  timeAt(position: Position): Milliseconds {
    const within = Math.min(Math.max(position, this.start), this.end);
    const after = this.eventFrom(within);
    const before = this.placedBefore(after);
    const [from, to] = [this.positionOf(before), this.positionOf(after)];
    const share = to > from ? (within - from) / (to - from) : 1;
    return this.events.time(before) + share * (this.events.time(after) - this.events.time(before));
  }

  /** Where the clock first showed `time`. */
  positionAt(time: Milliseconds): Position {
    const reached = this.search((id) => this.events.time(id) >= time);
    if (reached === this.first) return this.start;
    const from = this.positionOf(reached - 1);
    const after = this.search((id) => this.positionOf(id) > from);
    if (after === this.next) return this.end;
    const [fromTime, toTime] = [this.events.time(this.eventFrom(from)), this.events.time(after)];
    return from + ((this.positionOf(after) - from) * (time - fromTime)) / (toTime - fromTime);
  }

  /** The drawn event before `id`. */
  placedBefore(id: EventId): EventId {
    return this.eventFrom(this.positionOf(id - 1));
  }

  private search(reached: (id: EventId) => boolean): EventId {
    let [low, high] = [this.first, this.next];
    while (low < high) {
      const middle = low + ((high - low) >>> 1);
      if (reached(middle)) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}
