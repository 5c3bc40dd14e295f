import { IdList } from '../../recording/model/id-list';
import type { EventId } from '../../recording/protocol';
import type { Position } from './axis';

/** What one row draws. Each kind has its own list, so that a crowd of values never hides an ending. */
export class Track {
  readonly values = new IdList();
  readonly completions = new IdList();
  readonly cancellations = new IdList();
  readonly errors = new IdList();
  /** Subscribe events of inners that do not overlap. */
  readonly bars = new IdList();
  /** Of the newest thing on it. */
  lastPosition: Position = -Infinity;

  get lists(): IdList[] {
    return [this.values, this.bars, this.errors, this.cancellations, this.completions];
  }

  dropBefore(id: EventId): void {
    for (const list of this.lists) list.dropBefore(id);
  }
}
