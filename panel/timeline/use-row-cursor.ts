import { useEffectEvent, useLayoutEffect, useState } from 'react';
import type { Recording } from '../../recording/model/recording';
import { epicOfSelection } from '../selection';
import type { Selection } from '../view-props';
import { operatorShowing, placesOfEpic, rowHolds, rowOf } from './locate';
import { ACTIONS_KEY, type Row } from './row';
import type { RowRange } from './row-scroll';

interface CursorSources {
  recording: Recording;
  rows: Row[];
  selection: Selection;
  show: (range: RowRange) => void;
  /** When this changes, the selection's row may have left the screen. */
  layout: string;
}

export interface RowCursor {
  /** The place of the row that the keyboard is on. */
  place: number;
  moveTo: (row: Row) => void;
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
export function useRowCursor({ recording, rows, selection, show, layout }: CursorSources): RowCursor {
  const [key, setKey] = useState(ACTIONS_KEY);
  const place = Math.max(
    0,
    rows.findIndex((row) => row.key === key),
  );

  const followSelection = useEffectEvent(() => {
    const target = selection ? placeOf(recording, rows, selection, place) : -1;
    if (target < 0) return;
    setKey(rows[target]!.key);
    // The lane of all actions is always in view, so for an action it is the epic that made it that is shown.
    const range = target
      ? { first: target, last: target }
      : placesOfEpic(rows, epicOfSelection(recording, selection));
    if (range) show(range);
  });
  // oxlint-disable-next-line react/set-state-in-effect -- waiting for the scroll event would draw a frame in the old place
  useLayoutEffect(() => followSelection(), [selection, layout]);

  return {
    place,
    moveTo(row) {
      setKey(row.key);
      const target = rows.indexOf(row);
      if (target > 0) show({ first: target, last: target });
    },
  };
}
