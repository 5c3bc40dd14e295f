import type { EventId } from '../../recording/protocol';
import type { Redact } from '../options';
import { later } from '../timers';
import type { EventLog } from '../wire/event-log';
import { isObject } from './properties';
import { REDACTED, Redactor } from './redactor';
import { shapeOf } from './shape';
import { SnapshotWriter, type Reference } from './snapshot-writer';

/** A snapshot this long is worth sharing between events, at the risk of missing a mutation. */
const COSTLY_SNAPSHOT = 2000;
const MAX_FETCHABLE_EVENTS = 2000;
/** A new WeakRef keeps its target alive until the task ends, so a long burst would pile up every payload. */
const MAX_KEPT_IN_A_TASK = 24;

/** Snapshots of one store's values, and the way back to the parts that they leave out. */
export class Values {
  readonly redactor: Redactor | null;
  /** The store's state and that of `state$`, so that neither is ever written out. */
  readonly states: [unknown, unknown] = [null, null];
  private readonly costly = new WeakMap<object, EventId>();
  private hasCostly = false;
  private readonly fetchable = new Map<EventId, [path: number[], object: WeakRef<object>][]>();
  private keptInTask = 0;

  constructor(
    private readonly log: EventLog,
    redact: Redact | undefined,
  ) {
    this.redactor = redact ? new Redactor(redact) : null;
  }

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

  /** The JSON for the event that is logged next, or for the part of its value at `path`. */
  write(value: unknown, path?: number[]): string {
    if (Number.isInteger(value) && value !== 0) return `${value as number}`;
    const writer = new SnapshotWriter(this.redactor, path ? null : this.states, path);
    const json = writer.write(value);
    if (writer.references) this.keep(writer.references);
    return json;
  }

  /** The JSON of a part of an event's value, or undefined where the app holds it no longer. */
  fetch(event: EventId, path: number[], offset: number): string | undefined {
    for (const [start, reference] of this.fetchable.get(event) ?? []) {
      const held = start.every((index, level) => index === path[level]) && reference.deref();
      if (!held) continue;
      try {
        const value = path
          .slice(start.length)
          .reduce<unknown>((parent, index) => this.childOf(parent, index), held);
        const writer = new SnapshotWriter(this.redactor, this.states);
        return typeof value === 'string' ? writer.writePiece(value, offset) : writer.write(value, offset);
      } catch {
        return undefined;
      }
    }
    return undefined;
  }

  /** Throws where the value has changed so that there is no such child. */
  private childOf(parent: unknown, index: number): unknown {
    if (parent === REDACTED || this.redactor?.hidesValue(parent)) return REDACTED;
    const [key, value] = shapeOf(parent as object).children!(index, 1)[0]!;
    return this.redactor?.hidesKey(key, value) ? REDACTED : value;
  }

  private keep(references: Reference[]): void {
    const { fetchable, log } = this;
    const kept = fetchable.get(log.next) ?? [];
    if (kept.length === 0) {
      if (this.keptInTask === MAX_KEPT_IN_A_TASK) return;
      if (this.keptInTask++ === 0) later(() => (this.keptInTask = 0), 0);
    }
    for (const [path, object] of references) kept.push([path, new WeakRef(object)]);
    fetchable.set(log.next, kept);
    if (fetchable.size > MAX_FETCHABLE_EVENTS) fetchable.delete(fetchable.keys().next().value!);
  }
}
