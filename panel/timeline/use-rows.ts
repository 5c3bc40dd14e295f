import { useEffect, useMemo, useState } from 'react';
import type { EpicId } from '../../recording/protocol';
import type { Recording } from '../../recording/model/recording';
import { epicFilter, pinnedEpics } from '../filters';
import { useDerived } from '../parts/use-derived';
import { epicOfSelection } from '../selection';
import { useSetting } from '../settings';
import type { CssPixels } from '../use-size';
import type { Selection } from '../view-props';
import { operatorShowing } from './locate';
import { epicKey, keysAbove, ROW_HEIGHT, type Row } from './row';
import { buildRows, hidesIdleEpics } from './rows';
import type { Search } from './search';
import { buildStoryRows } from './story-rows';
import type { Listing, TimelineModel } from './timeline-model';
import type { View } from './viewport';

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

interface RowSources extends Pick<Listing, 'isBusy' | 'isReading'> {
  recording: Recording;
  version: number;
  model: TimelineModel;
  view: View;
  height: CssPixels;
  selection: Selection;
  search: Search | null;
  focus: EpicId[] | null;
}

/** The rows, opened as far as the selection needs, and a way to open or close some. */
export function useRows(
  sources: RowSources,
): [rows: Row[], expand: (keys: string[], expanded: boolean) => void] {
  const { recording, version, model, view, height, selection, search, focus, isBusy, isReading } = sources;
  const { index } = model;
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
  const options = useMemo(
    () => ({ expansion, pinned, filter, focus, search, selectedEpic }),
    [expansion, pinned, filter, focus, search, selectedEpic],
  );
  const hidesIdle = hidesIdleEpics(recording, options);
  const arrangement = index.story
    ? null
    : model.arrange(view, { isBusy, isReading, hidesIdle, selectedEpic });
  const room = Math.floor(height / ROW_HEIGHT);
  const rows = useDerived(
    () =>
      arrangement
        ? buildRows(recording, index, arrangement, options)
        : buildStoryRows(recording, index, expansion, room),
    version,
    index,
    arrangement,
    options,
    room,
    search?.next,
  );
  return [rows, expand];
}
