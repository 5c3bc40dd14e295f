import type { CssPixels } from '../use-size';
import { ROW_HEIGHT, type Row } from './row';

/** Rows by their places, from `first` to `last`. */
export interface RowRange {
  first: number;
  last: number;
}

/** How far the rows are scrolled. */
export class RowScroll {
  top: CssPixels = 0;
  /** From the top of the rows' frame; null while the pointer is elsewhere. */
  private pointerY: CssPixels | null = null;
  private rows: Row[] = [];
  private height: CssPixels = 0;

  setPointer(y: CssPixels | null): void {
    this.pointerY = y;
  }

  moveTo(top: CssPixels): void {
    this.top = Math.max(0, Math.round(top));
  }

  /** Takes the rows as they are now. The one under the pointer stays there, even if that leaves room at the end. */
  setRows(rows: Row[], height: CssPixels): void {
    if (height === 0) return;
    const { pointerY } = this;
    const pointed =
      pointerY !== null && pointerY >= ROW_HEIGHT ? Math.floor((pointerY + this.top) / ROW_HEIGHT) : -1;
    const key = this.rows[pointed]?.key;
    const place = key === undefined ? -1 : rows.findIndex((row) => row.key === key);
    this.rows = rows;
    this.height = height;
    if (place >= 0) this.moveTo(this.top + (place - pointed) * ROW_HEIGHT);
    else this.showNoFurtherThan(rows.length - 1);
  }

  /** Scrolls as little as shows these rows, or as many from the first as fit. */
  show({ first, last }: RowRange): void {
    if (this.height === 0) return;
    const stuckAbove = this.rows[first]?.depth ? 2 : 1;
    this.moveTo(Math.min(Math.max(this.top, this.topThatEndsWith(last)), (first - stuckAbove) * ROW_HEIGHT));
  }

  /** Scrolls back, if rows after this one take room that rows before it could have. */
  showNoFurtherThan(place: number): void {
    this.moveTo(Math.min(this.top, this.topThatEndsWith(place)));
  }

  /** In whole rows, so that none is left cut in half under the stuck ones. */
  private topThatEndsWith(place: number): CssPixels {
    return Math.ceil(place + 1 - this.height / ROW_HEIGHT) * ROW_HEIGHT;
  }
}

export interface PlacedRow {
  row: Row;
  top: CssPixels;
  /** It stays at the top while the others pass under it. */
  stuck: boolean;
}

/** The rows on screen, after the stuck ones: the lane of all actions, and the epic whose lanes are passing under. */
export function rowsOnScreen(rows: Row[], scrollTop: CssPixels, height: CssPixels): PlacedRow[] {
  const first = 1 + Math.floor(scrollTop / ROW_HEIGHT);
  const isInEpic = scrollTop > 0 && (rows[first + 1]?.depth ?? 0) > 0;
  const epic = isInEpic ? rows.findLast(({ kind }, place) => place <= first && kind === 'epic') : undefined;
  const stuck = epic ? [rows[0]!, epic] : [rows[0]!];
  const passing = rows
    .slice(first, first + Math.ceil(height / ROW_HEIGHT))
    .map((row, place) => ({ row, top: (first + place) * ROW_HEIGHT - scrollTop, stuck: false }));
  return [
    ...stuck.map((row, place) => ({ row, top: place * ROW_HEIGHT, stuck: true })),
    ...passing.filter(({ row }) => row !== epic),
  ];
}
