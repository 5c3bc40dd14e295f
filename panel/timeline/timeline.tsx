import { useEffectEvent, useLayoutEffect, useMemo, useRef, useState, type ReactNode } from 'react';
import type { Finding } from '../../recording/findings/finding';
import type { EpicId, EventId } from '../../recording/protocol';
import { hiddenTypes } from '../filters';
import { Icon } from '../icon';
import { useSetting } from '../settings';
import { useFrameVersion } from '../use-frame-version';
import { usePanelKeys } from '../use-panel-keys';
import { useSize } from '../use-size';
import type { ViewProps } from '../view-props';
import { runCommand, selectionOfRow } from './commands';
import { Chips, Controls } from './controls';
import { highlightOf } from './highlight';
import { commandFor, PANEL_WIDE } from './keys';
import { Lanes } from './lanes';
import { Overview } from './overview';
import { epicKey, operatorKey, type Row } from './rows';
import { Ruler } from './ruler';
import { idleStretches } from './ticks';
import { collapseIdle, timelineOf } from './timeline-model';
import { useRangeReport } from './use-range-report';
import { useRowCursor } from './use-row-cursor';
import { useRows, useSearch } from './use-rows';
import { toPosition } from './viewport';
import { describeEvent } from './wording';
import './timeline.css';

export interface EpicFocus {
  label: string;
  epics: EpicId[];
}

interface TimelineProps extends ViewProps {
  evidence: EventId[];
  findings: Finding[];
  focus: EpicFocus | null;
  onRange: (range: ViewProps['range']) => void;
  showFindings: () => void;
}

export function Timeline(props: TimelineProps): ReactNode {
  const { recording, version, store, selection, select, evidence, findings, focus } = props;
  const model = timelineOf(recording);
  const { viewport } = model;
  const [hidden] = useSetting(hiddenTypes);
  const [collapsesIdle] = useSetting(collapseIdle);
  const helpState = useState(false);
  const [moves] = useFrameVersion(viewport, true);

  const scroller = useRef<HTMLDivElement>(null);
  const corner = useRef<HTMLDivElement>(null);
  const size = useSize(scroller);
  const width = Math.max(0, size.width - useSize(corner).width);

  const index = model.indexAt(version, { hiddenTypes: hidden, collapseIdle: collapsesIdle });
  const { axis } = index;
  const { start, scale } = viewport.viewAt(width);
  const view = useMemo(() => ({ start, scale, width }), [start, scale, width]);
  const search = useSearch(model, props.search);
  const [rows, expand] = useRows({
    recording,
    version,
    model,
    index,
    selection,
    search,
    focus: focus?.epics ?? null,
  });
  const selected = selection?.kind === 'event' && recording.events.has(selection.event) ? selection.event : 0;
  const cursor = useRowCursor({ recording, model, rows, selection, scroller, height: size.height });

  // An inner that is selected while it runs gains its cancellation later.
  const ended = recording.events.end(selected);
  const highlight = useMemo(
    () => (selected ? highlightOf(recording, selected, evidence) : null),
    // oxlint-disable-next-line react-hooks/exhaustive-deps
    [recording, selected, ended, evidence],
  );
  // oxlint-disable-next-line react-hooks/exhaustive-deps -- the axis grows with `version`
  const idle = useMemo(() => idleStretches(recording.events, axis, view), [recording, axis, view, version]);

  const showSelection = useEffectEvent(() => {
    if (selected && width > 0) viewport.bringIntoView(axis.positionOf(selected));
  });
  useLayoutEffect(() => showSelection(), [selection, width]);

  useRangeReport(viewport, axis, moves, props.onRange);

  function toggle(row: Row): void {
    // An inner opens into the lanes under its operator.
    const owner = row.kind === 'inners' ? rows.find(({ key }) => key === operatorKey(row.operator))! : row;
    if (owner.expanded !== undefined) expand([owner.key], !owner.expanded);
  }

  function goToRow(row: Row): void {
    cursor.moveTo(row);
    select(selectionOfRow(row));
  }

  usePanelKeys(scroller, (event) => {
    const command = commandFor(event);
    if (!command || (!PANEL_WIDE.has(command) && event.target !== scroller.current)) return;
    event.preventDefault();
    const toggleHelp = (): void => helpState[1](!helpState[0]);
    runCommand(command, {
      recording,
      axis,
      viewport,
      rows,
      active: cursor.place,
      selected,
      select,
      goToRow,
      toggle,
      toggleHelp,
    });
  });

  const epics = rows.filter(({ kind }) => kind === 'epic');
  const live = store?.connected === true;
  const announcement = useMemo(
    () => selected !== 0 && describeEvent(recording, selected).join(', '),
    [recording, selected],
  );
  return (
    <div className="es-timeline">
      <Chips
        focus={focus?.label}
        clearFocus={() => props.focusEpics(null)}
        matches={search?.actions.length ?? null}
      />
      <div className="es-timeline-head">
        <div ref={corner} className="es-timeline-corner">
          <Controls
            {...{ viewport, live, helpState }}
            anyExpanded={epics.some(({ expanded }) => expanded)}
            expandAll={(expanded) => expand([...recording.epics.keys()].map(epicKey), expanded)}
          />
        </div>
        <div>
          <Overview index={index} viewport={viewport} view={view} matches={search?.actions} />
          <Ruler axis={axis} view={view} idle={idle} />
        </div>
      </div>
      <Lanes
        {...{
          recording,
          store,
          index,
          viewport,
          view,
          rows,
          idle,
          scroller,
          size,
          selection,
          highlight,
          search,
          findings,
        }}
        scrollTop={cursor.scrollTop}
        onScroll={cursor.onScroll}
        activeKey={rows[cursor.place]!.key}
        onPickRow={(row, command) => {
          if (command === 'toggle') toggle(row);
          else goToRow(row);
          if (command === 'findings') props.showFindings();
        }}
        onPickEvent={(row, event) => {
          if (row) cursor.moveTo(row);
          select(event ? { kind: 'event', event } : null);
        }}
      />
      {epics.length === 0 && (
        <p className="es-timeline-note es-muted">
          {recording.epics.size > 0
            ? 'No epic matches the search or the filters.'
            : 'No epic is running yet. They appear once the root epic is run.'}
        </p>
      )}
      {live && !viewport.following && axis.end > toPosition(view, width) && (
        <button type="button" className="es-button es-back-to-live" onClick={() => viewport.follow()}>
          Back to live <Icon name="follow" />
        </button>
      )}
      <div className="es-visually-hidden" aria-live="polite">
        {announcement}
      </div>
    </div>
  );
}
