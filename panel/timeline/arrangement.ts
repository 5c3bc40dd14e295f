import type { IdList } from '../../recording/model/id-list';
import type { EpicId, EventId, OperatorId } from '../../recording/protocol';
import type { Recording } from '../../recording/model/recording';
import type { TimelineIndex } from './timeline-index';
import type { Track } from './track';
import { toPosition, type View } from './viewport';

/** Past this, a view is zoomed out too far for lanes to help, and one line for each epic says more. */
const MAX_OPEN_EPICS = 20;

/** The epics that have something in view, in the order that they are listed. */
export interface Arrangement {
  epics: EpicId[];
  /** Those that are open unless the user has closed them. */
  open: ReadonlySet<EpicId>;
  /** How many of `epics`, from the first, are at work in view. The others only wait in an inner, or see every action. */
  working: number;
  /** How many rows an operator's bars take in view, where that is more than one. A past burst takes none. */
  innerRows: ReadonlyMap<OperatorId, number>;
}

export const NO_EPICS: Arrangement = { epics: [], open: new Set(), working: 0, innerRows: new Map() };

/** The events from `from` up to `to`. */
interface Span {
  from: EventId;
  to: EventId;
}

export function spanOf({ axis }: TimelineIndex, view: View): Span {
  return { from: axis.eventFrom(view.start), to: axis.eventFrom(toPosition(view, view.width)) };
}

function firstIn(list: IdList, { from, to }: Span): EventId {
  const first = list.at(list.indexFrom(from));
  return first < to ? first : 0;
}

/** In the order of their first events in the span, which is the order of cause and effect. */
export function epicsWorkingIn(index: TimelineIndex, span: Span): EpicId[] {
  const found: [epic: EpicId, first: EventId][] = [];
  for (const [epic, { work }] of index.epics) {
    const first = firstIn(work, span);
    if (first) found.push([epic, first]);
  }
  return found.toSorted((a, b) => a[1] - b[1]).map(([epic]) => epic);
}

/** Those that took an action in the span only because they take every action. */
export function epicsWatchingIn(index: TimelineIndex, span: Span): EpicId[] {
  return [...index.epics].filter(([, { routine }]) => firstIn(routine, span)).map(([epic]) => epic);
}

/** Whether a bar begins in the span, or runs into it. */
function hasBarIn({ events }: Recording, { bars }: Track, { from, to }: Span): boolean {
  const bar = bars.at(bars.indexFrom(to) - 1);
  return bar !== 0 && (events.end(bar) || Infinity) >= from;
}

/** The epics with a bar in the span, and the rows that those bars need. */
function barsIn(
  recording: Recording,
  index: TimelineIndex,
  span: Span,
): { epics: EpicId[]; innerRows: Map<OperatorId, number> } {
  const epics: EpicId[] = [];
  const innerRows = new Map<OperatorId, number>();
  for (const [opener, inners] of index.inners) {
    if (!inners) continue;
    const { rows, overflow } = inners;
    const overflows = overflow?.lists.some((list) => firstIn(list, span));
    const needed = overflows
      ? rows.length + 1
      : rows.findLastIndex((row) => hasBarIn(recording, row, span)) + 1;
    if (needed > 0) epics.push(recording.operators.get(opener)!.epic);
    if (needed > 1) innerRows.set(opener, needed);
  }
  return { epics, innerRows };
}

/** Rows are built anew for each new arrangement, so one that says the same gives way to the old. */
function unlessSame(next: Arrangement, previous: Arrangement): Arrangement {
  const isSame =
    next.working === previous.working &&
    next.epics.length === previous.epics.length &&
    next.epics.every((epic, place) => epic === previous.epics[place]) &&
    next.innerRows.size === previous.innerRows.size &&
    [...next.innerRows].every(([opener, count]) => count === previous.innerRows.get(opener));
  return isSame ? previous : next;
}

/**
 * Lists the epics of a span. One that was at work already keeps its place, and a newcomer goes under it, so a row
 * moves only when an epic above it leaves. `wanted` is listed even with nothing in view.
 */
export function rearrange(
  recording: Recording,
  index: TimelineIndex,
  span: Span,
  wanted: EpicId[],
  previous: Arrangement,
): Arrangement {
  const inView = new Set(epicsWorkingIn(index, span));
  const staying = previous.epics.slice(0, previous.working).filter((epic) => inView.has(epic));
  const working = [...new Set([...staying, ...inView])];
  const { epics: waiting, innerRows } = barsIn(recording, index, span);
  const epics = [...new Set([...working, ...waiting, ...epicsWatchingIn(index, span), ...wanted])];
  const open = new Set([...new Set([...working.toReversed(), ...waiting])].slice(0, MAX_OPEN_EPICS));
  return unlessSame({ epics, open, working: working.length, innerRows }, previous);
}

/** Moves, closes and takes away nothing. It adds those of `wanted` that are new at the end, and rows for new bars. */
export function extend(
  recording: Recording,
  index: TimelineIndex,
  span: Span,
  wanted: EpicId[],
  previous: Arrangement,
): Arrangement {
  const epics = [...new Set([...previous.epics, ...wanted])];
  const newcomers = epics.slice(previous.epics.length);
  const open = new Set([...previous.open, ...newcomers].slice(0, 2 * MAX_OPEN_EPICS));
  const { innerRows } = barsIn(recording, index, span);
  for (const [opener, count] of previous.innerRows)
    innerRows.set(opener, Math.max(count, innerRows.get(opener) ?? 0));
  return unlessSame({ epics, open, working: previous.working, innerRows }, previous);
}
