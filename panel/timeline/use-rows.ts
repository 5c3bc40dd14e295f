import { useEffect, useMemo, useState } from 'react';
import type { EpicId } from '../../recording/protocol';
import type { Recording } from '../../recording/model/recording';
import { epicFilter, pinnedEpics } from '../filters';
import { epicOfSelection } from '../selection';
import { useSetting } from '../settings';
import type { Selection } from '../view-props';
import { operatorShowing } from './locate';
import { buildRows, epicKey, keysAbove, type Row } from './rows';
import type { Search } from './search';
import type { TimelineIndex } from './timeline-index';
import type { TimelineModel } from './timeline-model';

const SEARCHED_IN_A_FRAME = 60_000;

/** The search for `text`, which reads a long recording over several frames. */
export function useSearch(model: TimelineModel, text: string): Search | null {
  const [, setSlice] = useState(0);
  const { next } = model.index.axis;
  const search = model.searchFor(text);
  search?.readUpTo(Math.min(next, search.next + SEARCHED_IN_A_FRAME));
  const unread = search !== null && search.next < next ? search.next : 0;
  useEffect(() => {
    if (!unread) return undefined;
    const frame = requestAnimationFrame(() => setSlice((slice) => slice + 1));
    return () => cancelAnimationFrame(frame);
  }, [search, unread]);
  return search;
}

function keysHiding(recording: Recording, selection: Selection): string[] {
  if (!selection || selection.kind === 'epic') return [];
  const operator =
    selection.kind === 'event' ? operatorShowing(recording, selection.event) : selection.operator;
  return [...keysAbove(recording, operator), epicKey(epicOfSelection(recording, selection))];
}

interface RowSources {
  recording: Recording;
  version: number;
  model: TimelineModel;
  index: TimelineIndex;
  selection: Selection;
  search: Search | null;
  focus: EpicId[] | null;
}

/** The rows, opened as far as the selection needs, and a way to open or close some. */
export function useRows({
  recording,
  version,
  model,
  index,
  selection,
  search,
  focus,
}: RowSources): [rows: Row[], expand: (keys: string[], expanded: boolean) => void] {
  const [pinned] = useSetting(pinnedEpics);
  const [filter] = useSetting(epicFilter);
  const [expansion, setExpansion] = useState(model.expansion);
  const expand = (keys: string[], expanded: boolean): void =>
    setExpansion(new Map([...expansion, ...keys.map((key) => [key, expanded] as const)]));
  useEffect(() => model.keepExpansion(expansion), [model, expansion]);

  const [opened, setOpened] = useState<Selection>(null);
  if (opened !== selection) {
    setOpened(selection);
    expand(keysHiding(recording, selection), true);
  }

  const selectedEpic = epicOfSelection(recording, selection);
  const settledAt = model.viewport.heldAt;
  const searched = search?.next;
  const rows = useMemo(
    () => buildRows(recording, index, { expansion, pinned, filter, focus, search, selectedEpic, settledAt }),
    // oxlint-disable-next-line react-hooks/exhaustive-deps -- `version` and `searched` stand for what changes in place
    [recording, version, index, expansion, pinned, filter, focus, search, searched, selectedEpic, settledAt],
  );
  return [rows, expand];
}
