import { useId, useMemo, useRef, useState, type MouseEvent, type ReactNode, type RefObject } from 'react';
import type { Finding } from '../../recording/findings/finding';
import type { EventId } from '../../recording/protocol';
import type { LiveStore } from '../../recording/wire/live-store';
import type { Recording } from '../../recording/model/recording';
import { useShownLabels } from '../use-shown-labels';
import type { CssPixels, Size } from '../use-size';
import type { Selection } from '../view-props';
import { captionsOf } from './captions';
import { fitEvent } from './commands';
import type { Highlight } from './highlight';
import { LanesCanvas, type PlacedScene } from './lanes-canvas';
import { selectableFor } from './locate';
import { rowsOnScreen } from './row-scroll';
import { RowView } from './row-view';
import { ROW_HEIGHT, type Row } from './row';
import { hitTest, layOutRow } from './scene';
import type { Search } from './search';
import type { IdleStretch } from './ticks';
import type { TimelineIndex } from './timeline-index';
import { Tooltip } from './tooltip';
import { useGestures } from './use-gestures';
import { toPixels, type View, type Viewport } from './viewport';
import './lanes.css';

interface LanesProps {
  recording: Recording;
  store: LiveStore | null;
  index: TimelineIndex;
  viewport: Viewport;
  view: View;
  rows: Row[];
  idle: IdleStretch[];
  /** The scrolling element, its size inside the scrollbar, and how far it is scrolled. */
  scroller: RefObject<HTMLDivElement | null>;
  size: Size;
  scrollTop: CssPixels;
  onScroll: (scrollTop: CssPixels) => void;
  /** How far down the rows the pointer is; null when it leaves them. */
  onPointer: (y: CssPixels | null) => void;
  onFocusChange: (focused: boolean) => void;
  selection: Selection;
  highlight: Highlight | null;
  search: Search | null;
  findings: Finding[];
  activeKey: string;
  /** `command` is the `data-command` of what was clicked in the row's label. */
  onPickRow: (row: Row, command: string | undefined) => void;
  /** 0 for a click on nothing. */
  onPickEvent: (row: Row | undefined, event: EventId) => void;
}

/**
 * The rows in view, as a tree. They sit in a sticky layer and are placed from the scroll position, so that
 * labels and canvas always move in the same frame.
 */
export function Lanes(props: LanesProps): ReactNode {
  const { recording, index, viewport, view, rows, scroller, size, scrollTop, selection, highlight, search } =
    props;
  const { axis } = index;
  const id = useId();
  const surface = useRef<HTMLDivElement>(null);
  const [pointer, setPointer] = useState<{ x: CssPixels; y: CssPixels } | null>(null);
  useGestures(surface, scroller, viewport);

  const scenes = useMemo(() => {
    const isFaint = (event: EventId, trigger: EventId): boolean => {
      if (index.story) return false;
      if (highlight) return !highlight.lit.has(event) && !highlight.lit.has(trigger);
      return search !== null && !search.has(trigger) && !search.names(recording.epicOf(event));
    };
    return rowsOnScreen(rows, scrollTop, size.height).map((placed): PlacedScene => ({
      ...placed,
      ...layOutRow({ recording, axis, view, isFaint }, placed.row),
    }));
  }, [recording, index, axis, view, rows, scrollTop, size.height, highlight, search]);
  useShownLabels(props.store, { epics: scenes.map(({ row }) => row.epic), sites: [] });
  const captions = useMemo(
    () => scenes.map((scene) => captionsOf(recording, scene, view.width)),
    [recording, scenes, view.width],
  );

  const labelWidth = size.width - view.width;
  const pointOf = ({ clientX, clientY }: MouseEvent): { x: CssPixels; y: CssPixels } => {
    const { left, top } = scroller.current!.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  };
  const under = ({ x, y }: { x: CssPixels; y: CssPixels }): { row?: Row; event: EventId; count: number } => {
    const scene = scenes.find(({ top }) => y >= top && y < top + ROW_HEIGHT);
    const hit = scene && x >= labelWidth ? hitTest(scene, x - labelWidth) : undefined;
    return {
      row: scene?.row,
      event: hit ? selectableFor(recording, scene!.row, hit.event) : 0,
      count: hit?.count ?? 0,
    };
  };

  function click(mouse: MouseEvent): void {
    const point = pointOf(mouse);
    const { row, event } = under(point);
    scroller.current!.focus({ preventScroll: true });
    const command = (mouse.target as Element).closest<HTMLElement>('[data-command]')?.dataset.command;
    if (row?.kind === 'idle') {
      if (mouse.detail !== 2) props.onPickRow(row, 'toggle');
    } else if (point.x < labelWidth) {
      if (row && command !== 'none') props.onPickRow(row, mouse.detail === 2 ? 'toggle' : command);
    } else if (mouse.detail !== 2) {
      props.onPickEvent(row, event);
    } else if (highlight) {
      // The first click may have moved the rows, so the second fits what that one selected.
      fitEvent({ recording, axis, viewport }, highlight.selected);
    }
  }

  const rowView = ({ row, top, stuck }: PlacedScene, place: number): ReactNode => (
    <RowView
      key={row.key}
      id={id + row.key}
      {...{ recording, index, row, stuck }}
      top={place === 0 ? 0 : top - ROW_HEIGHT}
      selected={isSelected(row, selection)}
      active={row.key === props.activeKey}
      captions={captions[place]!}
      findings={props.findings}
    />
  );
  const hovered = pointer && under(pointer);
  return (
    <div className="es-lanes-frame">
      {/* oxlint-disable-next-line jsx-a11y/click-events-have-key-events -- the timeline hears the keys */}
      <div
        ref={scroller}
        className="es-lanes"
        role="tree"
        aria-label="Epics and their operators"
        aria-activedescendant={
          scenes.some(({ row }) => row.key === props.activeKey) ? id + props.activeKey : undefined
        }
        tabIndex={0}
        onScroll={({ currentTarget }) => props.onScroll(currentTarget.scrollTop)}
        onClick={click}
        onFocus={() => props.onFocusChange(true)}
        onBlur={() => props.onFocusChange(false)}
        onPointerMove={(event) => {
          setPointer(event.buttons ? null : pointOf(event));
          props.onPointer(pointOf(event).y);
        }}
        onPointerLeave={() => {
          setPointer(null);
          props.onPointer(null);
        }}
      >
        <div style={{ height: Math.max(scrollTop + size.height, rows.length * ROW_HEIGHT) }}>
          <div className="es-lanes-window" style={{ height: size.height }}>
            {rowView(scenes[0]!, 0)}
            <div className="es-lanes-body">
              {scenes.slice(1).map((scene, place) => rowView(scene, place + 1))}
            </div>
            <div ref={surface} className="es-lanes-surface" data-pointing={hovered?.event ? true : undefined}>
              <LanesCanvas
                {...{ recording, axis, view, scrollTop, rows, scenes, highlight }}
                idle={props.idle}
                height={size.height}
              />
              {highlight && highlight.selected < axis.next && (
                <div
                  className="es-playhead"
                  style={{ left: toPixels(view, axis.positionOf(highlight.selected)) }}
                />
              )}
            </div>
          </div>
        </div>
      </div>
      {hovered?.event ? (
        <Tooltip
          recording={recording}
          event={hovered.event}
          count={hovered.count}
          at={pointer!}
          bounds={size}
        />
      ) : null}
    </div>
  );
}

function isSelected({ kind, epic, operator }: Row, selection: Selection): boolean {
  if (selection?.kind === 'epic') return kind === 'epic' && epic === selection.epic;
  return selection?.kind === 'operator' && kind === 'operator' && operator === selection.operator;
}
