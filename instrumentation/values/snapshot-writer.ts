import type { Snapshot, TaggedSnapshot } from '../../recording/protocol';
import { GETTER, ownProperty, textProperty } from './properties';
import { REDACTED, type Redactor } from './redactor';
import { shapeOf, type Child, type Shape } from './shape';

const MAX_NODES = 400;
const MAX_TEXT = 16_000;
const MAX_DEPTH = 12;
const MAX_CHILDREN = 100;
const MAX_STRING = 1000;
/** Once the budget is spent, open levels still show this much, so that `type` is not lost after a large payload. */
const SPARE_CHILDREN = 8;
const SPARE_STRING = 60;
const FETCHED_STRING = 20_000;
const MAX_REFERENCES = 24;

/** A truncated part of a value, at its path, of which a reader may ask for the rest. */
export type Reference = [path: number[], object: object];

/**
 * Makes one bounded snapshot. Turn it into JSON before keeping it: until then its strings may be slices that keep
 * long ones alive.
 */
export class SnapshotWriter {
  references: Reference[] | null = null;
  private nodes = MAX_NODES;
  private text = MAX_TEXT;
  private truncations = 0;
  private readonly ancestors: object[] = [];

  /** `path` is where the value stands in its event's snapshot. */
  constructor(
    private readonly redactor: Redactor | null,
    private readonly states: readonly unknown[] | null,
    private readonly path: number[] = [],
  ) {}

  /** `offset` skips children of the top level. */
  write(value: unknown, offset = 0): Snapshot {
    this.nodes--;
    if (this.redactor?.hidesValue(value)) return { $: 'redacted' };
    switch (typeof value) {
      case 'string':
        return this.writeString(value, 0, this.spent ? SPARE_STRING : MAX_STRING);
      case 'number':
        return Number.isFinite(value) && !Object.is(value, -0)
          ? value
          : this.tagged('number', value === 0 ? '-0' : `${value}`);
      case 'boolean':
        return value;
      case 'undefined':
        return { $: 'undefined' };
      case 'function':
        return this.tagged('function', textProperty(value, 'name'));
      case 'object':
        return value && this.writeObject(value, offset);
      default:
        if (value === GETTER || value === REDACTED) return { $: value.description! };
        return this.tagged(typeof value as 'bigint' | 'symbol', String(value as bigint | symbol));
    }
  }

  /** A longer piece of a string, for a reader that asks for more. */
  writePiece(value: string, offset: number): Snapshot {
    return this.redactor?.hidesValue(value)
      ? { $: 'redacted' }
      : this.writeString(value, offset, FETCHED_STRING);
  }

  private get spent(): boolean {
    return this.nodes <= 0 || this.text <= 0;
  }

  private writeString(value: string, offset: number, limit: number): Snapshot {
    if (offset === 0 && value.length <= limit) return this.spend(value);
    this.truncations++;
    return { $: 'string', size: value.length, text: this.spend(value.slice(offset, offset + limit)) };
  }

  /** Escapes can make a text six times as long, which matters only if it is long already. */
  private spend(text: string): string {
    this.text -= text.length > SPARE_STRING ? JSON.stringify(text).length : text.length + 2;
    return text;
  }

  private tagged($: TaggedSnapshot['$'], text: string): Snapshot {
    return { $, text: this.spend(shorten(text, this.spent ? SPARE_STRING : MAX_STRING)) };
  }

  private writeObject(object: object, offset: number): Snapshot {
    const { ancestors, path } = this;
    const depth = ancestors.length;
    if (depth < 3 && this.states?.includes(object)) return { $: 'state' };
    if (ancestors.includes(object)) return { $: 'cycle' };

    const { truncations } = this;
    const pathLength = path.length;
    ancestors.push(object);
    let snapshot: Snapshot;
    try {
      snapshot = (offset === 0 && this.writeSmallPlain(object)) || this.writeShape(shapeOf(object), offset);
    } catch {
      snapshot = { $: 'opaque', name: 'Unreadable' };
      path.length = pathLength;
      ancestors.length = depth + 1;
    }
    ancestors.pop();
    // The outer levels are often made for the occasion, while what they hold lives on in the state.
    if (
      this.truncations > truncations &&
      depth < 3 &&
      (depth === 0 || (this.references?.length ?? 0) < MAX_REFERENCES)
    ) {
      (this.references ??= []).push([[...path], object]);
    }
    return snapshot;
  }

  /** The common case, with nothing allocated for each child. Gives null for any other object. */
  private writeSmallPlain(object: object): Snapshot {
    if (Object.getPrototypeOf(object) !== Object.prototype || this.isOutOfRoom()) return null;
    const keys = Object.keys(object);
    if (keys.length > SPARE_CHILDREN || !keys.every(isAssignableKey)) return null;
    const copy: Record<string, Snapshot> = {};
    for (let index = 0; index < keys.length; index++) {
      const key = keys[index]!;
      copy[this.spend(key)] = this.writeChild(index, key, ownProperty(object, key));
    }
    return copy;
  }

  private isOutOfRoom(): boolean {
    return this.spent || this.ancestors.length > MAX_DEPTH;
  }

  private writeChild(index: number, key: unknown, value: unknown): Snapshot {
    if (this.redactor?.hidesKey(key, value)) return { $: 'redacted' };
    this.path.push(index);
    const snapshot = this.write(value);
    this.path.pop();
    return snapshot;
  }

  private writeShape({ tag, name, text, size = 0, children }: Shape, offset: number): Snapshot {
    const tagged: TaggedSnapshot = { $: tag };
    if (name) tagged.name = this.spend(shorten(name, SPARE_STRING));
    if (children && size > 0 && this.isOutOfRoom()) {
      this.truncations++;
      return { ...tagged, $: 'cut' };
    }
    if (text)
      tagged.text = this.redactor?.hidesValue(text) ? '[redacted]' : this.spend(shorten(text, MAX_STRING));
    if (!children) return tagged;

    const all = children(offset, MAX_CHILDREN);
    const items = this.writeChildren(all, offset);
    const isWhole = items.length === size;
    if (!isWhole) this.truncations++;
    const needsNoTag = isWhole && !name;
    if (tag === 'array' || tag === 'set')
      return tag === 'array' && needsNoTag ? items : { ...tagged, size, items };
    if (tag === 'object' && needsNoTag && all.every(([key]) => isPlainKey(key as string)))
      return Object.fromEntries(items.map((item, index) => [all[index]![0], item])) as Snapshot;
    return { ...tagged, size, entries: items.map((item, index) => [this.writeKey(all[index]![0]), item]) };
  }

  private writeChildren(children: Child[], offset: number): Snapshot[] {
    const items: Snapshot[] = [];
    let spare = SPARE_CHILDREN;
    for (const [key, value] of children) {
      if (this.spent && spare-- === 0) break;
      if (typeof key === 'string') this.text -= Math.min(key.length, SPARE_STRING);
      items.push(this.writeChild(offset + items.length, key, value));
    }
    return items;
  }

  /** A Map's key can be anything, but no path leads into it. */
  private writeKey(key: unknown): Snapshot {
    const { references } = this;
    this.references = null;
    const snapshot = this.write(key);
    this.references = references;
    return snapshot;
  }
}

function isPlainKey(key: string): boolean {
  return key.length <= SPARE_STRING && key !== '$' && key !== '__proto__';
}

/** Assigning to a key that every object inherits throws where the built-ins are frozen. */
function isAssignableKey(key: string): boolean {
  return isPlainKey(key) && !(key in Object.prototype);
}

function shorten(text: string, limit: number): string {
  return text.length > limit ? `${text.slice(0, limit)}…` : text;
}
