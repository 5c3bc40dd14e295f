import { brushX, type D3BrushEvent } from 'd3-brush';
import { scaleSqrt } from 'd3-scale';
import { select } from 'd3-selection';
import { useCallback, useEffect, useLayoutEffect, useMemo, useRef, type ReactNode } from 'react';
import type { IdList } from '../../recording/model/id-list';
import type { CssPixels } from '../use-size';
import { BUCKET_WIDTH, forEachBucket } from './buckets';
import { useCanvas, type Painter } from './canvas';
import type { TimelineIndex } from './timeline-index';
import { toPixels, toPosition, type View, type Viewport } from './viewport';

const HEIGHT: CssPixels = 24;
const MARGIN: CssPixels = 4;
/** However far the user zooms in, the window stays wide enough to drag. */
const NARROWEST_WINDOW: CssPixels = 14;
const CLICK_TRAVEL: CssPixels = 5;

interface OverviewProps {
  index: TimelineIndex;
  viewport: Viewport;
  view: View;
  /** What the search box has found. */
  matches: IdList | undefined;
}

/** The whole recording in one strip, with a brush for the part in view. */
export function Overview({ index, viewport, view, matches }: OverviewProps): ReactNode {
  const { axis } = index;
  const { start, end } = axis;
  const { width } = view;
  const whole = useMemo(() => {
    const scale = Math.max(1, width - 2 * MARGIN) / Math.max(1, end - start);
    return { start: start - MARGIN / scale, scale, width };
  }, [start, end, width]);

  const matchCount = matches?.length;
  const paint = useCallback<Painter>(
    (context, palette) => {
      const columnsOf = (list: IdList): [x: CssPixels, count: number][] => {
        const columns: [CssPixels, number][] = [];
        forEachBucket(list, axis, whole, (event, _, count) => {
          columns.push([
            Math.floor(toPixels(whole, axis.positionOf(event)) / BUCKET_WIDTH) * BUCKET_WIDTH,
            count,
          ]);
        });
        return columns;
      };
      const actions = columnsOf(index.actions.values);
      const heightOf = scaleSqrt([0, Math.max(4, ...actions.map(([, count]) => count))], [0, HEIGHT - 9]);
      const paintColumns = (columns: [CssPixels, number][], color: string, alpha: number): void => {
        Object.assign(context, { fillStyle: color, globalAlpha: alpha });
        for (const [x, count] of columns) context.fillRect(x, HEIGHT, 2, -Math.max(3, heightOf(count)));
      };
      paintColumns(actions, palette.stories[0]!, matches ? 0.3 : 0.7);
      if (matches && matchCount) paintColumns(columnsOf(matches), palette.accent, 1);

      Object.assign(context, { fillStyle: palette.warning, globalAlpha: 1 });
      for (const [x] of columnsOf(index.alerts.cancellations)) context.fillRect(x, 4, 2, 2);
      context.fillStyle = palette.error;
      for (const [x] of columnsOf(index.alerts.errors)) context.fillRect(x, 1, 2, 8);
    },
    [index, axis, whole, matches, matchCount],
  );
  const canvas = useCanvas({ width, height: HEIGHT }, paint);

  const group = useRef<SVGGElement>(null);
  const dragging = useRef(false);
  const latest = useRef(whole);
  const brush = useMemo(
    () =>
      brushX()
        .handleSize(5)
        .keyModifiers(false)
        .extent([
          [0, 0],
          [width, HEIGHT],
        ]),
    [width],
  );

  const showWindow = useCallback(() => {
    if (dragging.current) return;
    brush.move(select(group.current!), viewport.showsAll ? null : windowOf(viewport.view, latest.current));
  }, [brush, viewport]);

  useLayoutEffect(() => {
    select(group.current!).call(brush);
  }, [brush]);
  useLayoutEffect(() => {
    latest.current = whole;
    showWindow();
  });

  useEffect(() => {
    let pressedAt: CssPixels = 0;
    brush.on('start brush end', ({ type, mode, selection, sourceEvent }: D3BrushEvent<unknown>) => {
      if (!sourceEvent) return;
      dragging.current = type !== 'end';
      const [from, to] = (selection as [CssPixels, CssPixels] | null) ?? [pressedAt, pressedAt];
      if (type === 'start') pressedAt = from;
      const span = width / viewport.view.scale;
      const middle = toPosition(latest.current, (from + to) / 2);
      // A moved window, and a click beside it, keep the zoom.
      if (to - from < CLICK_TRAVEL ? type === 'end' : mode === 'drag' && type === 'brush') {
        viewport.show(middle - span / 2, middle + span / 2);
      } else if (type === 'brush' && to - from >= CLICK_TRAVEL) {
        viewport.show(toPosition(latest.current, from), toPosition(latest.current, to));
      }
    });
  }, [brush, viewport, width]);

  return (
    <div className="es-overview" style={{ width, height: HEIGHT }}>
      <canvas ref={canvas} aria-hidden="true" />
      <svg aria-hidden="true">
        <g ref={group} />
      </svg>
    </div>
  );
}

function windowOf(view: View, whole: View): [CssPixels, CssPixels] {
  const from = Math.max(0, toPixels(whole, view.start));
  const to = Math.min(whole.width, toPixels(whole, toPosition(view, view.width)));
  const spare = Math.max(0, NARROWEST_WINDOW - (to - from)) / 2;
  return [from - spare, to + spare];
}
