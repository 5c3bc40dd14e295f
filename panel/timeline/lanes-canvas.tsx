import { useCallback, useMemo, type ReactNode } from 'react';
import type { EventId } from '../../recording/protocol';
import type { Recording } from '../../recording/model/recording';
import type { CssPixels } from '../use-size';
import type { Axis } from './axis';
import { useCanvas, type Painter } from './canvas';
import type { Highlight } from './highlight';
import { rowHolds, rowOf } from './locate';
import { paintRing, paintThreads, type Point } from './paint-highlight';
import { BAR_HEIGHT, createRowPainter } from './paint-rows';
import { ROW_HEIGHT, type Row } from './row';
import type { PlacedRow } from './row-scroll';
import type { RowScene } from './scene';
import type { IdleStretch } from './ticks';
import { toPixels, type View } from './viewport';

export type PlacedScene = PlacedRow & RowScene;

interface LanesCanvasProps {
  recording: Recording;
  axis: Axis;
  view: View;
  height: CssPixels;
  scrollTop: CssPixels;
  rows: Row[];
  scenes: PlacedScene[];
  idle: IdleStretch[];
  highlight: Highlight | null;
}

export function LanesCanvas({
  recording,
  axis,
  view,
  height,
  scrollTop,
  rows,
  scenes,
  idle,
  highlight,
}: LanesCanvasProps): ReactNode {
  const litRows = useMemo(
    () => new Map([...(highlight?.lit ?? [])].map((event) => [event, rowOf(recording, rows, event)])),
    [recording, rows, highlight],
  );

  const paint = useCallback<Painter>(
    (context, palette) => {
      const brush = { context, palette, recording, width: view.width };
      const xOf = (event: EventId): CssPixels => toPixels(view, axis.positionOf(event));
      const paintScenes = (some: PlacedScene[]): void => {
        const paintRow = createRowPainter(brush);
        for (const scene of some) paintRow(scene, scene.top + ROW_HEIGHT / 2);
        if (!highlight) return;
        for (const event of [...highlight.evidence, highlight.selected]) {
          const color = event === highlight.selected ? palette.text : palette.warning;
          const endX =
            xOf(recording.events.end(event) || axis.next) + (recording.events.end(event) ? 0 : view.width);
          for (const { row, top } of some) {
            if (rowHolds(row, event))
              paintRing(brush, event, [xOf(event), top + ROW_HEIGHT / 2], color, endX);
          }
        }
      };
      const stuck = scenes.filter((scene) => scene.stuck);
      paintScenes(scenes.slice(stuck.length));
      context.clearRect(0, 0, view.width, stuck.length * ROW_HEIGHT);
      paintScenes(stuck);

      if (highlight) {
        paintThreads(brush, highlight, (event): Point | null => {
          const place = litRows.get(event) ?? -1;
          const top = place === 0 ? 0 : place * ROW_HEIGHT - scrollTop;
          if (place !== 0 && (place < 0 || top <= (stuck.length - 0.5) * ROW_HEIGHT)) return null;
          // Along a bar's lower edge, so as not to strike out its caption.
          return [xOf(event), top + ROW_HEIGHT / 2 + (rows[place]!.kind === 'inners' ? BAR_HEIGHT / 2 : 0)];
        });
      }

      context.save();
      Object.assign(context, {
        globalCompositeOperation: 'destination-over',
        globalAlpha: 0.07,
        fillStyle: palette.muted,
      });
      for (const { from, to } of idle) context.fillRect(from, 0, to - from, height);
      context.restore();
    },
    [recording, axis, view, height, scrollTop, rows, scenes, idle, highlight, litRows],
  );
  const canvas = useCanvas({ width: view.width, height }, paint);
  return <canvas ref={canvas} aria-hidden="true" />;
}
