import type { EventId, Snapshot } from '../../recording/protocol';
import type { EventLog } from '../wire/event-log';
import type { Originals } from './originals';
import { isObject } from './properties';
import type { Redactor } from './redactor';
import { SnapshotWriter } from './snapshot-writer';

/** A snapshot this long is worth sharing between events, at the risk of missing a mutation. */
const COSTLY_SNAPSHOT = 2000;

/** Snapshots of one store's values. */
export class Values {
  private readonly costly = new WeakMap<object, EventId>();
  private hasCostly = false;

  constructor(
    private readonly log: EventLog,
    readonly redactor: Redactor | null,
    /** The store's state and that of `state$`, so that neither is ever written out. */
    readonly states: [unknown, unknown],
    readonly originals: Originals,
  ) {}

  /** The `value` for the event that is logged next. */
  capture(value: unknown): string | EventId {
    const owner = this.hasCostly && isObject(value) && this.costly.get(value);
    if (owner && owner >= this.log.oldest && this.log.next - owner < this.log.maxEvents / 8) return owner;
    const json = this.write(value);
    if (json.length > COSTLY_SNAPSHOT && isObject(value)) {
      this.costly.set(value, this.log.next);
      this.hasCostly = true;
    }
    return json;
  }

  /** The JSON of an event's value. */
  write(value: unknown, event = this.log.next): string {
    if (typeof value === 'number' && value !== 0 && Number.isFinite(value)) return `${value}`;
    this.originals.keepWhole(event, value, this.log.now);
    return JSON.stringify(this.snapshotOf(value, undefined, event));
  }

  /** A copy of an event's value, or of the part of it at `path`. */
  snapshotOf(value: unknown, path?: number[], event = this.log.next): Snapshot {
    const writer = new SnapshotWriter(this.redactor, path ? null : this.states, path);
    const snapshot = writer.write(value);
    if (writer.references) this.originals.keep(event, writer.references);
    return snapshot;
  }
}
