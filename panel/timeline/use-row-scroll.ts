import { useEffectEvent, useLayoutEffect, useReducer, useRef, type RefObject } from 'react';
import type { EventId } from '../../recording/protocol';
import type { Recording } from '../../recording/model/recording';
import type { CssPixels } from '../use-size';
import { placesOfEpic, rowOf } from './locate';
import type { Row } from './row';
import type { RowRange } from './row-scroll';
import type { TimelineModel } from './timeline-model';

interface ScrollSources {
  recording: Recording;
  model: TimelineModel;
  rows: Row[];
  scroller: RefObject<HTMLElement | null>;
  height: CssPixels;
  /** Whether to keep the newest event's row on screen. */
  followsNewest: boolean;
}

export interface RowScrolling {
  scrollTop: CssPixels;
  onScroll: (scrollTop: CssPixels) => void;
  show: (range: RowRange) => void;
}

/** The event's own row for certain, its whole epic if that fits, and then as much of the other working epics. */
function showWork(
  recording: Recording,
  { scroll, arrangement }: TimelineModel,
  rows: Row[],
  event: EventId,
): void {
  const epic = placesOfEpic(rows, recording.epicOf(event));
  if (!epic) return;
  const lastWorking = placesOfEpic(rows, arrangement.epics[arrangement.working - 1] ?? 0);
  scroll.showNoFurtherThan((lastWorking ?? epic).last);
  scroll.show(epic);
  const place = rowOf(recording, rows, event);
  if (place > 0) scroll.show({ first: place, last: place });
}

/** Keeps the scrolling element where the model says. */
export function useRowScroll({
  recording,
  model,
  rows,
  scroller,
  height,
  followsNewest,
}: ScrollSources): RowScrolling {
  const { scroll } = model;
  const [, redraw] = useReducer((count: number) => count + 1, 0);
  scroll.setRows(rows, height);
  if (followsNewest && height > 0 && model.takeNews(height)) {
    showWork(recording, model, rows, model.index.newestWork);
  }

  // The browser may be ahead of its last scroll event, so a position that came from it is not written back.
  const reported = useRef<CssPixels>(0);
  const { top } = scroll;
  const moveElement = useEffectEvent(() => {
    if (top === reported.current || height === 0) return;
    reported.current = top;
    scroller.current?.scrollTo({ top });
  });
  useLayoutEffect(() => moveElement(), [top, height]);

  return {
    scrollTop: top,
    onScroll(scrollTop) {
      if (Math.round(scrollTop) === reported.current) return;
      scroll.moveTo(scrollTop);
      reported.current = scroll.top;
      redraw();
    },
    show(range) {
      scroll.show(range);
      redraw();
    },
  };
}
