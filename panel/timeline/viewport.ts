import type { CssPixels } from '../use-size';
import type { Axis, Position } from './axis';

/** The part of the axis that a track of some width shows. */
export interface View {
  start: Position;
  /** CSS pixels for each unit of the axis. */
  scale: number;
  width: CssPixels;
}

/** A live view shrinks to fit until marbles would touch, and then slides. */
export const LIVE_SCALE = 0.9;
/** A short recording is stretched over the whole width, up to this. */
const MAX_FIT_SCALE = 8;
const MAX_SCALE = 16;
const LEFT_MARGIN: CssPixels = 14;

/** The newest marble needs room for its label. */
function rightMargin(width: CssPixels): CssPixels {
  return Math.min(240, width * 0.35);
}

export function toPixels({ start, scale }: View, position: Position): CssPixels {
  return (position - start) * scale;
}

export function toPosition({ start, scale }: View, x: CssPixels): Position {
  return start + x / scale;
}

function scaleToFit(span: Position, width: CssPixels): number {
  return Math.min(MAX_FIT_SCALE, Math.max(1, width - LEFT_MARGIN - rightMargin(width)) / Math.max(span, 1));
}

/** Where the user has zoomed and panned to. Input changes it at once, and listeners draw on the next frame. */
export class Viewport {
  version = 0;
  /** Rises when it goes somewhere else at once, as against sliding or zooming there. */
  jumps = 0;
  /** Rises with each step of a pan or a zoom. */
  steps = 0;
  /** Null while it follows the newest event. */
  private fixed: { start: Position; scale: number } | null = null;
  private leastLiveScale = LIVE_SCALE;
  private width: CssPixels = 0;
  private readonly listeners = new Set<() => void>();

  constructor(private axis: Axis) {}

  get following(): boolean {
    return this.fixed === null;
  }

  get view(): View {
    const { axis, width } = this;
    const fit = scaleToFit(axis.end - axis.start, width);
    const scale = Math.max(fit, this.fixed ? 0 : this.leastLiveScale);
    const wanted = this.fixed ?? { start: Infinity, scale };
    const leftmost = axis.start - LEFT_MARGIN / wanted.scale;
    const rightmost = axis.end - (width - rightMargin(width)) / wanted.scale;
    return { start: Math.max(leftmost, Math.min(wanted.start, rightmost)), scale: wanted.scale, width };
  }

  get showsAll(): boolean {
    const { view, axis } = this;
    return view.start <= axis.start && toPosition(view, view.width) >= axis.end;
  }

  /** The view on a track of this width, which later moves then assume. One that showed everything still does. */
  viewAt(width: CssPixels): View {
    if (this.fixed && width !== this.width && width > 0 && this.showsAll) {
      this.fixed = { start: -Infinity, scale: scaleToFit(this.axis.end - this.axis.start, width) };
    }
    this.width = width;
    return this.view;
  }

  /** Moves to a new axis for the same events, with the one in the middle staying there. */
  setAxis(axis: Axis): void {
    if (this.fixed) {
      const { view } = this;
      const middle = this.axis.eventFrom(toPosition(view, view.width / 2));
      this.fixed.start = axis.positionOf(middle) - (this.axis.positionOf(middle) - view.start);
    }
    this.axis = axis;
  }

  follow(): void {
    this.leastLiveScale = LIVE_SCALE;
    this.jumps++;
    this.moveTo(null);
  }

  showAll(): void {
    this.leastLiveScale = 0;
    this.jumps++;
    this.moveTo(null);
  }

  hold(): void {
    if (!this.fixed) this.moveTo(this.view);
  }

  panBy(distance: CssPixels): void {
    const { view } = this;
    this.stepTo({ start: toPosition(view, distance), scale: view.scale });
  }

  /** What is under `x` stays there. */
  zoomBy(factor: number, x: CssPixels): void {
    const { view } = this;
    const scale = this.allowed(view.scale * factor);
    this.stepTo({ start: toPosition(view, x) - x / scale, scale });
  }

  /** Fills the track with this span. */
  show(from: Position, to: Position): void {
    const scale = this.allowed(this.width / (to - from));
    this.stepTo({ start: (from + to - this.width / scale) / 2, scale });
  }

  /** Shows this span with room for its labels. */
  fit(from: Position, to: Position): void {
    const scale = this.allowed(Math.min(MAX_FIT_SCALE, (this.width * 0.6) / (to - from)));
    this.stepTo({ start: (from + to) / 2 - (this.width * 0.42) / scale, scale });
  }

  /** Holds still, having panned only if `position` was out of sight. */
  bringIntoView(position: Position): void {
    const x = toPixels(this.view, position);
    if (x >= 8 && x <= this.width - 8) return this.hold();
    this.jumps++;
    this.moveTo({ start: toPosition(this.view, x - this.width * 0.6), scale: this.view.scale });
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  private allowed(scale: number): number {
    const least = Math.min(this.view.scale, scaleToFit(this.axis.end - this.axis.start, this.width));
    return Math.min(MAX_SCALE, Math.max(least, scale));
  }

  private stepTo(place: { start: Position; scale: number }): void {
    this.steps++;
    this.moveTo(place);
  }

  private moveTo(place: { start: Position; scale: number } | null): void {
    this.fixed = place && { start: place.start, scale: place.scale };
    // Kept within today's ends, or the view would drift as events arrive.
    if (this.fixed) this.fixed.start = this.view.start;
    this.version++;
    for (const listener of this.listeners) listener();
  }
}
