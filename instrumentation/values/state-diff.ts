import type { StateChange } from '../../recording/protocol';
import { isObject, ownProperty } from './properties';
import { REDACTED } from './redactor';
import { shapeOf, type Shape } from './shape';
import type { Values } from './values';

const MAX_CHANGES = 100;
const MAX_DEPTH = 8;
/** How many children are compared for one action. A collection that does not fit is reported as one change. */
const MAX_COMPARED = 4000;
const MAX_TEXT = 200_000;

/** Stands for the side of a change that has no such key. */
export const ABSENT = Symbol('absent');

/** The JSON of a StateChange list. It only looks where references differ. */
export function diffStates(values: Values, previous: unknown, current: unknown): string {
  return new StateDiff(values).write(previous, current);
}

class StateDiff {
  private json = '';
  private count = 0;
  private comparisons = MAX_COMPARED;
  private more = false;
  private readonly path: string[] = [];

  constructor(private readonly values: Values) {}

  write(previous: unknown, current: unknown): string {
    try {
      // The first state is listed key by key, so that each slice has a budget of its own.
      const slices = previous === ABSENT && comparableShape(current);
      if (slices && slices.tag !== 'array') this.compareChildren(new Map(), childrenOf(slices));
      else this.compare(previous, current);
    } catch {
      // A proxy in the state refused to be read.
      this.more = true;
    }
    if (this.more) this.add({ path: [], more: true });
    return `[${this.json}]`;
  }

  private compare(before: unknown, after: unknown): void {
    const canDescend = this.path.length < MAX_DEPTH && isObject(before) && isObject(after);
    if (canDescend && (this.compareSameKeys(before, after) || this.compareShapes(before, after))) return;
    this.more ||= this.count === MAX_CHANGES || this.json.length > MAX_TEXT;
    if (this.more) return;
    const { values, path, count } = this;
    this.add({
      path,
      before: before === ABSENT ? undefined : values.snapshotOf(before, [count, 1]),
      after: after === ABSENT ? undefined : values.snapshotOf(after, [count, before === ABSENT ? 1 : 2]),
    });
  }

  /** The common case: a reducer has spread an object and replaced some of its values. */
  private compareSameKeys(before: object, after: object): boolean {
    if (
      Object.getPrototypeOf(before) !== Object.prototype ||
      Object.getPrototypeOf(after) !== Object.prototype
    )
      return false;
    const keys = Object.keys(after);
    if (keys.length * 2 > this.comparisons) return false;
    const oldKeys = Object.keys(before);
    if (keys.length !== oldKeys.length || keys.some((key, index) => key !== oldKeys[index])) return false;
    this.comparisons -= keys.length * 2;
    for (const key of keys) this.compareChild(key, ownProperty(before, key), ownProperty(after, key));
    return true;
  }

  private compareShapes(before: object, after: object): boolean {
    const now = comparableShape(after);
    if (!now || now.size! > this.comparisons) return false;
    const then = comparableShape(before);
    if (then?.tag !== now.tag || (now.tag === 'array' && now.size !== then.size)) return false;
    if (now.size! + then.size! > this.comparisons) return false;
    this.comparisons -= now.size! + then.size!;
    this.compareChildren(childrenOf(then), childrenOf(now));
    return true;
  }

  private compareChildren(old: Map<unknown, unknown>, fresh: Map<unknown, unknown>): void {
    for (const [key, value] of fresh) this.compareChild(key, old.has(key) ? old.get(key) : ABSENT, value);
    for (const [key, value] of old) if (!fresh.has(key)) this.compareChild(key, value, ABSENT);
  }

  private compareChild(key: unknown, before: unknown, after: unknown): void {
    if (this.more || Object.is(before, after)) return;
    const step = isObject(key) ? '[object]' : String(key).slice(0, 200);
    this.path.push(this.values.redactor?.hidesValue(step) ? '[redacted]' : step);
    this.compare(this.hide(key, before), this.hide(key, after));
    this.path.pop();
  }

  private hide(key: unknown, value: unknown): unknown {
    const { redactor } = this.values;
    return redactor && value !== ABSENT && (redactor.hidesKey(key, value) || redactor.hidesValue(value))
      ? REDACTED
      : value;
  }

  private add(change: StateChange): void {
    this.json += (this.count++ ? ',' : '') + JSON.stringify(change);
  }
}

function childrenOf({ children, size }: Shape): Map<unknown, unknown> {
  return new Map(children!(0, Math.min(size!, MAX_COMPARED)));
}

function comparableShape(value: unknown): Shape | undefined {
  const shape = isObject(value) ? shapeOf(value) : undefined;
  return shape?.tag === 'object' || shape?.tag === 'map' || shape?.tag === 'array' ? shape : undefined;
}
