import type { EventId } from '../../recording/protocol';
import type { Position } from './axis';
import { Track } from './track';

/** Inners that find this many rows taken are drawn as points, in one more row. */
export const MAX_INNER_ROWS = 24;
/** A cancelled inner keeps its row for its caption, as long as that takes no more rows than this. */
const ROWS_FOR_CAPTIONS = 3;
const CAPTION_ROOM: Position = 280;

/** Packs the inners of one flattening operator into rows, as they open. */
export class InnerRows {
  readonly rows: Track[] = [];
  overflow: Track | null = null;
  /** For each row, where it has room again; Infinity while its inner runs. */
  private readonly freeFrom: Position[] = [];

  open(inner: EventId, at: Position): Track {
    let row = this.freeFrom.findIndex((free) => free <= at);
    if (row < 0) {
      const soonest = Math.min(...this.freeFrom);
      const reuses = soonest < Infinity && this.rows.length >= ROWS_FOR_CAPTIONS;
      row = reuses ? this.freeFrom.indexOf(soonest) : this.rows.length;
    }
    if (row === MAX_INNER_ROWS) {
      (this.overflow ??= new Track()).values.push(inner);
      return this.overflow;
    }
    const track = (this.rows[row] ??= new Track());
    track.bars.push(inner);
    this.freeFrom[row] = Infinity;
    return track;
  }

  /** For an inner that began before the bars so far, and so fits in none of their rows. Null if rows have run out. */
  openEarlier(inner: EventId): Track | null {
    if (this.rows.length === MAX_INNER_ROWS) return null;
    const track = new Track();
    track.bars.push(inner);
    this.rows.push(track);
    this.freeFrom.push(Infinity);
    return track;
  }

  close(track: Track, at: Position, cancelled: boolean): void {
    if (track !== this.overflow)
      this.freeFrom[this.rows.indexOf(track)] = at + (cancelled ? CAPTION_ROOM : 0);
  }

  get tracks(): Track[] {
    return this.overflow ? [...this.rows, this.overflow] : this.rows;
  }
}
