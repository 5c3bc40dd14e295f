import type { EventId, Milliseconds, Snapshot } from '../../recording/protocol';
import { Allowance } from '../platform/allowance';
import { hasWeakRefs, type Weak } from '../platform/older-engines';
import { later } from '../platform/timers';
import { isObject } from './properties';
import { REDACTED, type Redactor } from './redactor';
import { shapeOf } from './shape';
import { SnapshotWriter, type Reference } from './snapshot-writer';

const MAX_FETCHABLE_EVENTS = 2000;
/** A new WeakRef keeps its target alive until the task ends, so a long burst would pile up every payload. */
const MAX_KEPT_IN_A_TASK = 24;
const WHOLES_A_SECOND = 250;

/** The way back to values, and to the parts of them that snapshots leave out. It keeps none of them alive. */
export class Originals {
  private readonly fetchable = new Map<EventId, [path: number[], object: WeakRef<object>][]>();
  private readonly wholes = new Map<EventId, Weak<object>>();
  private readonly allowance = new Allowance(WHOLES_A_SECOND);
  private keptInTask = 0;

  constructor(
    private readonly redactor: Redactor | null,
    private readonly states: Weak<readonly unknown[]>,
  ) {}

  keep(event: EventId, references: Reference[]): void {
    const { fetchable } = this;
    const kept = fetchable.get(event) ?? [];
    if (kept.length === 0) {
      if (!hasWeakRefs || this.keptInTask === MAX_KEPT_IN_A_TASK) return;
      if (this.keptInTask++ === 0) later(() => (this.keptInTask = 0), 0);
    }
    for (const [path, object] of references) kept.push([path, new WeakRef(object)]);
    keepNewest(fetchable, event, kept);
  }

  /** For the user to dispatch again or to log, which nobody does with the values of a flood. */
  keepWhole(event: EventId, value: unknown, now: Milliseconds): void {
    if (hasWeakRefs && isObject(value) && this.allowance.take(now))
      keepNewest(this.wholes, event, new WeakRef(value));
  }

  whole(event: EventId): object | undefined {
    return this.wholes.get(event)?.deref();
  }

  /** A part of an event's value, or undefined where the app holds it no longer. */
  fetch(event: EventId, path: number[], offset: number): Snapshot | undefined {
    for (const [start, reference] of this.fetchable.get(event) ?? []) {
      const held = start.every((index, level) => index === path[level]) && reference.deref();
      if (!held) continue;
      try {
        const value = path
          .slice(start.length)
          .reduce<unknown>((parent, index) => this.childOf(parent, index), held);
        const writer = new SnapshotWriter(this.redactor, this.states.deref() ?? null);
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
}

function keepNewest<T>(kept: Map<EventId, T>, event: EventId, value: T): void {
  if (kept.set(event, value).size > MAX_FETCHABLE_EVENTS) kept.delete(kept.keys().next().value!);
}
