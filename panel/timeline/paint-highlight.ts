import { curveBumpX, line } from 'd3-shape';
import { Kind, type EventId } from '../../recording/protocol';
import { storyColorIndex } from '../story-color';
import type { CssPixels } from '../use-size';
import type { Highlight } from './highlight';
import type { Brush } from './paint-rows';

export type Point = [x: CssPixels, y: CssPixels];

/** Null for an event that no row draws. */
export type PointOf = (event: EventId) => Point | null;

/** Dashing a line that runs for miles off the canvas would take for ever. */
const FAR: CssPixels = 5000;

/** Paints under what is there, so that the line passes behind marbles and their labels. */
export function paintThreads(
  { context, palette, recording }: Brush,
  { threads }: Highlight,
  pointOf: PointOf,
): void {
  const near = (value: CssPixels): CssPixels => Math.max(-FAR, Math.min(FAR, value));
  context.save();
  context.globalCompositeOperation = 'destination-over';
  context.lineWidth = 1.5;
  for (const { events, trigger, dashed } of threads) {
    const points = events.flatMap((event) => {
      const point = pointOf(event);
      return point ? [point.map(near) as Point] : [];
    });
    context.strokeStyle = palette.stories[storyColorIndex(recording, trigger)]!;
    context.setLineDash(dashed ? [4, 3] : []);
    context.beginPath();
    line().curve(curveBumpX).context(context)(points);
    context.stroke();
  }
  context.restore();
}

export function paintRing(
  { context, recording }: Brush,
  event: EventId,
  [x, y]: Point,
  color: string,
  endX: CssPixels,
): void {
  context.strokeStyle = color;
  context.lineWidth = 1.5;
  context.beginPath();
  if (recording.events.kind(event) === Kind.Subscribe) {
    const left = Math.max(x, -FAR) - 1;
    context.roundRect(left, y - 9, Math.min(endX, FAR) + 7 - left, 18, 3);
  } else {
    context.arc(x, y, 8, 0, 2 * Math.PI);
  }
  context.stroke();
}
