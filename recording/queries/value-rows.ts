import type { Snapshot, TaggedSnapshot } from '../protocol';
import { childrenOf, isTagged, isTruncated, preview } from '../model/snapshots';

/** Children shown at a time. */
export const PAGE = 100;
const ONE_LINE = 40;

interface Place {
  key: string;
  /** As `fetchValue` takes it. */
  path: number[];
  depth: number;
}

export type ValueRow = Place &
  (
    | { kind: 'value'; label: string | null; value: Snapshot; expanded: boolean | null }
    /** A long string or an error's message, in full. */
    | { kind: 'text'; text: string }
    /** Captured children past those shown. */
    | { kind: 'unshown'; count: number }
    /** What the snapshot left out, from `offset` on. `count` is null where even that is unknown. */
    | { kind: 'missing'; offset: number; count: number | null; unit: 'character' | 'item' }
  );

function textOf(value: Snapshot): string | undefined {
  if (typeof value === 'string') return value;
  return isTagged(value) && (value.$ === 'string' || value.$ === 'error') ? value.text : undefined;
}

function longTextOf(value: Snapshot): string | undefined {
  const text = textOf(value);
  return text !== undefined && (text.length > ONE_LINE || text.includes('\n')) ? text : undefined;
}

/** The lines of a value tree. `open` has, by row key, how many children each expanded row shows. */
export function valueRows(root: Snapshot, open: ReadonlyMap<string, number>): ValueRow[] {
  const rows: ValueRow[] = [];
  const visit = (value: Snapshot, label: string | null, path: number[]): void => {
    const key = path.join('.');
    const children = childrenOf(value);
    const text = longTextOf(value);
    const shown = open.get(key);
    const expandable = children.length > 0 || text !== undefined || isTruncated(value);
    const expanded = expandable ? shown !== undefined : null;
    rows.push({ kind: 'value', key, path, depth: path.length, label, value, expanded });
    if (!expandable || shown === undefined) return;

    const under = (name: string): Place => ({ key: `${key}/${name}`, path, depth: path.length + 1 });
    if (text !== undefined) rows.push({ ...under('text'), kind: 'text', text });
    const keysAreValues = isTagged(value) && value.$ === 'map';
    children.slice(0, shown).forEach(([name, child], place) => {
      visit(child, typeof name === 'string' && !keysAreValues ? name : preview(name, 40), [...path, place]);
    });
    if (children.length > shown) {
      rows.push({ ...under('more'), kind: 'unshown', count: children.length - shown });
    } else if (isTagged(value) && isTruncated(value)) {
      const unit = value.$ === 'string' ? 'character' : 'item';
      const offset = unit === 'character' ? (value.text ?? '').length : children.length;
      const count = value.$ === 'cut' || value.size === undefined ? null : value.size - offset;
      rows.push({ ...under('more'), kind: 'missing', offset, count, unit });
    }
  };
  visit(root, null, []);
  return rows;
}

/** A copy of `root` with a fetched part added at `path`. */
export function withPart(root: Snapshot, path: number[], part: Snapshot): Snapshot {
  const [place, ...rest] = path;
  if (place === undefined) return isTagged(root) ? extended(root, part) : root;
  const children = childrenOf(root).map(([key, child], index): [Snapshot, Snapshot] => [
    key,
    index === place ? withPart(child, rest, part) : child,
  ]);
  if (isTagged(root)) return withChildren(root, children);
  return Array.isArray(root) ? children.map(([, child]) => child) : Object.fromEntries(children);
}

function extended(start: TaggedSnapshot, part: Snapshot): Snapshot {
  if (start.$ === 'cut') return part;
  if (start.$ !== 'string') return withChildren(start, [...childrenOf(start), ...childrenOf(part)]);
  const text = (start.text ?? '') + (textOf(part) ?? '');
  return text.length >= (start.size ?? 0) ? text : { ...start, text };
}

function withChildren(parent: TaggedSnapshot, children: [Snapshot, Snapshot][]): TaggedSnapshot {
  const keyed = parent.entries !== undefined || (parent.$ !== 'array' && parent.$ !== 'set');
  return keyed ? { ...parent, entries: children } : { ...parent, items: children.map(([, child]) => child) };
}
