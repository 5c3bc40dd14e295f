import { useState } from 'react';
import type { EventId, Snapshot } from '../../recording/protocol';
import { PAGE, valueRows, withPart, type ValueRow } from '../../recording/queries/value-rows';
import { childrenOf, isTagged } from '../../recording/model/snapshots';
import { useInspection } from './context';

/** Where in the page's values a tree's root is. */
export interface ValueSource {
  event: EventId;
  path: number[];
}

/** `unavailable`: there is no page to ask. */
export type FetchStatus = 'ready' | 'loading' | 'gone' | 'unavailable';

export interface ValueTreeState {
  rows: ValueRow[];
  /** Some of it was read after the event, and the app may have changed it since. */
  fetched: boolean;
  statusAt: (row: ValueRow) => FetchStatus;
  /** Folds or unfolds a value, or brings in the children that a row stands for. */
  activate: (row: ValueRow) => void;
}

export function useValueTree(
  value: Snapshot,
  source: ValueSource | undefined,
  expanded: boolean,
): ValueTreeState {
  const { store } = useInspection();
  const [root, setRoot] = useState(value);
  const [open, setOpen] = useState<ReadonlyMap<string, number>>(new Map(expanded ? [['', PAGE]] : []));
  const [statuses, setStatuses] = useState<ReadonlyMap<string, FetchStatus>>(new Map());

  const statusAt = ({ path }: ValueRow): FetchStatus =>
    store && source ? (statuses.get(path.join('.')) ?? 'ready') : 'unavailable';

  async function fetchPart(row: ValueRow, offset: number): Promise<void> {
    if (!store || !source || statusAt(row) !== 'ready') return;
    const key = row.path.join('.');
    const setStatus = (status: FetchStatus): void => setStatuses((old) => new Map(old).set(key, status));
    setStatus('loading');
    const part = await store.fetchValue(source.event, [...source.path, ...row.path], offset);
    // The app may have emptied a collection since.
    const gone =
      part === undefined ||
      (row.kind === 'missing' && row.count !== null && row.unit === 'item' && childrenOf(part).length === 0);
    setStatus(gone ? 'gone' : 'ready');
    if (gone) return;
    setRoot((old) => withPart(old, row.path, part));
    const shown = offset + Math.min(PAGE, childrenOf(part).length);
    setOpen((old) => (old.has(key) ? new Map(old).set(key, Math.max(PAGE, shown)) : old));
  }

  function activate(row: ValueRow): void {
    const key = row.path.join('.');
    const next = new Map(open);
    if (row.kind === 'missing') void fetchPart(row, row.offset);
    else if (row.kind === 'unshown') setOpen(next.set(key, open.get(key)! + PAGE));
    else if (row.kind === 'value' && row.expanded !== null) {
      if (!next.delete(key)) next.set(key, PAGE);
      setOpen(next);
      if (!row.expanded && isTagged(row.value) && row.value.$ === 'cut') void fetchPart(row, 0);
    }
  }

  return { rows: valueRows(root, open), fetched: root !== value, statusAt, activate };
}
