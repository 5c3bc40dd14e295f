import { useEffectEvent, useLayoutEffect, useState, type RefObject } from 'react';
import type { Recording } from '../../recording/model/recording';
import { epicOfSelection } from '../selection';
import type { CssPixels } from '../use-size';
import type { Selection } from '../view-props';
import { ROW_HEIGHT } from './lanes-canvas';
import { operatorShowing, rowHolds, rowOf } from './locate';
import { ACTIONS_KEY, type Row } from './rows';
import type { TimelineModel } from './timeline-model';

interface CursorSources {
  recording: Recording;
  model: TimelineModel;
  rows: Row[];
  selection: Selection;
  scroller: RefObject<HTMLElement | null>;
  height: CssPixels;
}

export interface RowCursor {
  /** The place of the row that the keyboard is on. */
  place: number;
  moveTo: (row: Row) => void;
  scrollTop: CssPixels;
  onScroll: (scrollTop: CssPixels) => void;
}

/** The row that stands for a selection: `current` if that will do, and -1 if none does. */
function placeOf(
  recording: Recording,
  rows: Row[],
  selection: NonNullable<Selection>,
  current: number,
): number {
  const epic = epicOfSelection(recording, selection);
  const epicPlace = rows.findIndex((row) => row.kind === 'epic' && row.epic === epic);
  if (selection.kind === 'epic') return epicPlace;
  const isEvent = selection.kind === 'event';
  if (isEvent ? rowHolds(rows[current]!, selection.event) : rows[current]!.operator === selection.operator) {
    return current;
  }
  const operator = isEvent ? operatorShowing(recording, selection.event) : selection.operator;
  const places = [
    isEvent ? rowOf(recording, rows, selection.event) : -1,
    rows.findIndex((row) => row.kind === 'operator' && row.operator === operator),
  ];
  return places.find((place) => place >= 0) ?? epicPlace;
}

/** Keeps the keyboard's row, and the scroll position, with the selection. */
export function useRowCursor({
  recording,
  model,
  rows,
  selection,
  scroller,
  height,
}: CursorSources): RowCursor {
  const [key, setKey] = useState(ACTIONS_KEY);
  const [scrolled, setScrolled] = useState(model.scrollTop);
  const place = Math.max(
    0,
    rows.findIndex((row) => row.key === key),
  );

  const followSelection = useEffectEvent(() => {
    const element = scroller.current;
    if (!element || height === 0) return;
    const target = selection ? placeOf(recording, rows, selection, place) : -1;
    let top = scrolled;
    if (target >= 0) {
      setKey(rows[target]!.key);
      // The lane of all actions is always in view, so for an action it is the epic that made it that is shown.
      const epic = epicOfSelection(recording, selection);
      const first = target || rows.findIndex((row) => epic !== 0 && row.epic === epic);
      const last = target || rows.findLastIndex((row) => row.epic === epic);
      if (first > 0)
        top = Math.min(Math.max(top, (last + 1) * ROW_HEIGHT - height), (first - 1) * ROW_HEIGHT);
    }
    element.scrollTo({ top });
    setScrolled(element.scrollTop);
  });
  // oxlint-disable-next-line react/set-state-in-effect -- waiting for the scroll event would draw a frame in the old place
  useLayoutEffect(() => followSelection(), [selection, height]);

  return {
    place,
    moveTo: (row) => setKey(row.key),
    scrollTop: Math.round(Math.max(0, Math.min(scrolled, rows.length * ROW_HEIGHT - height))),
    onScroll(scrollTop) {
      model.keepScrollTop(scrollTop);
      setScrolled(scrollTop);
    },
  };
}
