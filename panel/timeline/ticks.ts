import type { EventTable } from '../../recording/model/event-table';
import type { Milliseconds } from '../../recording/protocol';
import type { CssPixels } from '../use-size';
import { IDLE_WIDTH, type Axis } from './axis';
import { forEachBucket } from './buckets';
import { toPixels, toPosition, type View } from './viewport';

export interface Tick {
  x: CssPixels;
  time: Milliseconds;
}

export interface IdleStretch {
  from: CssPixels;
  to: CssPixels;
  duration: Milliseconds;
}

const TICK_SPACING: CssPixels = 110;
const TICK_LABEL_WIDTH: CssPixels = 52;
const ROUND_TIMES = [3_600_000, 600_000, 60_000, 30_000, 10_000, 5000, 1000, 500, 100, 50, 10, 5, 1];

/** The share of a collapsed stretch that is left clear at each end, for the marbles beside it. */
const IDLE_INSET = 0.14;
const NARROWEST_IDLE: CssPixels = 4;

export function idleStretches(events: EventTable, axis: Axis, view: View): IdleStretch[] {
  const width = IDLE_WIDTH * view.scale;
  const stretches: IdleStretch[] = [];
  if (width < NARROWEST_IDLE) return stretches;
  forEachBucket(axis.idleEnds, axis, { ...view, width: view.width + width }, (event) => {
    const end = toPixels(view, axis.positionOf(event));
    const duration = events.time(event) - events.time(axis.placedBefore(event));
    if (end > 0)
      stretches.push({ from: end - width * (1 - IDLE_INSET), to: end - width * IDLE_INSET, duration });
  });
  return stretches;
}

/**
 * Time is uneven along the axis, so no one step suits it. Each slot of the ruler gets the roundest time within
 * it, unless that would land on one of `avoid`. Times count from `origin`.
 */
export function ticksOf(axis: Axis, view: View, avoid: IdleStretch[], origin: Milliseconds = 0): Tick[] {
  const ticks: Tick[] = [];
  if (axis.end === 0) return ticks;
  const inset = IDLE_WIDTH * IDLE_INSET * view.scale;
  const slot = TICK_SPACING / view.scale;
  const end = Math.min(axis.end, toPosition(view, view.width));
  for (let place = Math.floor(Math.max(view.start, axis.start) / slot); place * slot <= end; place++) {
    const [from, to] = [axis.timeAt(place * slot) - origin, axis.timeAt((place + 1) * slot) - origin];
    const time = ROUND_TIMES.map((step) => Math.ceil(from / step) * step).find((round) => round <= to);
    if (time === undefined) continue;
    const x = toPixels(view, axis.positionAt(origin + time));
    const crowded = x - (ticks.at(-1)?.x ?? -Infinity) < TICK_LABEL_WIDTH + 12;
    const covered = avoid.some((idle) => x + TICK_LABEL_WIDTH > idle.from && x < idle.to + inset - 1);
    if (x >= 0 && !crowded && !covered) ticks.push({ x, time });
  }
  return ticks;
}
