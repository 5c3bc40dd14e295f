import type { IdList } from '../../recording/model/id-list';
import type { EventId } from '../../recording/protocol';
import type { CssPixels } from '../use-size';
import type { Axis } from './axis';
import { toPosition, type View } from './viewport';

export const BUCKET_WIDTH: CssPixels = 3;
/** A mark this far outside the track may still reach into it. */
const OVERHANG: CssPixels = 8;

/**
 * Visits what a view shows of a list, one bucket of pixels at a time, so that the work is bounded by the width
 * and not by the list. It starts one entry early, since a bar, a wait or a label may reach in from the left.
 */
export function forEachBucket(
  list: IdList,
  axis: Axis,
  view: View,
  visit: (first: EventId, last: EventId, count: number) => void,
): void {
  if (list.length === 0) return;
  const left = toPosition(view, -OVERHANG);
  const right = toPosition(view, view.width + OVERHANG);
  const size = BUCKET_WIDTH / view.scale;
  let index = Math.max(0, list.search((id) => axis.positionOf(id) >= left) - 1);
  while (index < list.length) {
    const position = axis.positionOf(list.at(index));
    if (position > right) return;
    // Buckets are fixed to the axis, so that panning does not make them shimmer.
    const end = gallop(list, axis, index, (Math.floor(position / size) + 1) * size);
    visit(list.at(index), list.at(end - 1), end - index);
    index = end;
  }
}

/** The first index after `from` at or beyond `limit`, in steps that grow with the distance. */
function gallop(list: IdList, axis: Axis, from: number, limit: number): number {
  let low = from + 1;
  let high = low;
  for (let step = 1; high < list.length && axis.positionOf(list.at(high)) < limit; step *= 2) {
    low = high + 1;
    high += step;
  }
  high = Math.min(high, list.length);
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (axis.positionOf(list.at(middle)) < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}
