import {
  useEffect,
  useId,
  useMemo,
  useState,
  type CSSProperties,
  type KeyboardEvent,
  type ReactNode,
} from 'react';
import * as v from 'valibot';
import { Kind, type EventId } from '../../recording/protocol';
import { formatCount, formatNumber } from '../format';
import { defineSetting, useSetting } from '../settings';
import { useShownLabels } from '../use-shown-labels';
import type { ViewProps } from '../view-props';
import { ActionRow } from './action-row';
import { useActionRows } from './use-action-rows';
import { useRowWindow } from './use-row-window';
import '../parts/parts.css';
import './actions.css';

const asTree = defineSetting('action-tree', v.boolean(), false);
const COLUMNS = { time: 'Time', action: 'Action', origin: 'From', trigger: 'Trigger', latency: 'Latency' };

/** Every action, in order or under its trigger. */
export function ActionsView(props: ViewProps): ReactNode {
  const { recording, selection, select, reveal } = props;
  const { events } = recording;
  const [tree, setTree] = useSetting(asTree);
  const [collapsed, setCollapsed] = useState<ReadonlySet<EventId>>(new Set());
  const { rows, searching } = useActionRows(props, tree ? collapsed : null);
  const [scroller, view] = useRowWindow<HTMLTableSectionElement>(rows.events);
  const id = useId();

  const selected = selection?.kind === 'event' ? selection.event : 0;
  // A marble has no row of its own, so its trigger's stands in.
  const marked = events.kind(selected) === Kind.Action ? selected : events.trigger(selected);
  const markedRow = useMemo(() => (marked ? rows.events.indexOf(marked) : -1), [rows, marked]);
  const listed = markedRow >= 0;
  useEffect(() => {
    if (listed) view.show(markedRow);
    // oxlint-disable-next-line react/exhaustive-deps -- a new selection scrolls; new rows must not
  }, [marked, listed, tree, view.rowsPerPage]);

  const isExpanded = (row: number): boolean | undefined =>
    rows.descendants[row] ? !collapsed.has(rows.events[row]!) : undefined;

  function toggle(action: EventId): void {
    const next = new Set(collapsed);
    if (!next.delete(action)) next.add(action);
    setCollapsed(next);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const last = rows.events.length - 1;
    const moveTo = (row: number): void =>
      select({ kind: 'event', event: rows.events[Math.max(0, Math.min(last, row))]! });
    const steps = { ArrowDown: 1, ArrowUp: -1, PageDown: view.rowsPerPage, PageUp: -view.rowsPerPage };
    const step = steps[event.key as keyof typeof steps] as number | undefined;
    if (last < 0) return;
    if (step) moveTo(listed ? markedRow + step : step > 0 ? view.from : view.to - 1);
    else if (event.key === 'Home') moveTo(0);
    else if (event.key === 'End') moveTo(last);
    else if (!listed) return;
    else if (event.key === 'Enter') reveal(selection);
    else if (event.key === 'ArrowRight' && isExpanded(markedRow)) moveTo(markedRow + 1);
    else if (event.key === 'ArrowRight' && isExpanded(markedRow) === false) toggle(marked);
    else if (event.key === 'ArrowLeft' && isExpanded(markedRow)) toggle(marked);
    else if (event.key === 'ArrowLeft' && rows.events.includes(events.trigger(marked))) {
      select({ kind: 'event', event: events.trigger(marked) });
    } else return;
    event.preventDefault();
  }

  const count = rows.events.length;
  const drawn = Array.from({ length: Math.max(0, view.to - view.from) }, (_, place) => view.from + place);
  const shown = drawn.flatMap((row) => recording.actions.get(rows.events[row]!) ?? []);
  useShownLabels(props.store, { epics: shown.map(({ epic }) => epic), sites: shown.map(({ site }) => site) });
  return (
    <div className="es-view">
      <div className="es-view-bar">
        <button type="button" className="es-button" aria-pressed={!tree} onClick={() => setTree(false)}>
          List
        </button>
        <button type="button" className="es-button" aria-pressed={tree} onClick={() => setTree(true)}>
          Tree
        </button>
        <span className="es-ellipsis es-muted">
          {rows.total === count ? '' : `${formatNumber(count)} of `}
          {formatCount(rows.total, 'action')}
          {searching && ', still searching'}
        </span>
        {!view.following && (
          <button type="button" className="es-button" onClick={view.follow}>
            Follow the newest
          </button>
        )}
      </div>
      {/* oxlint-disable-next-line jsx-a11y/no-noninteractive-element-interactions -- either role is a widget */}
      <table
        className="es-log"
        role={tree ? 'treegrid' : 'grid'}
        aria-label="Actions"
        aria-rowcount={count + 1}
        aria-activedescendant={drawn.includes(markedRow) ? id + marked : undefined}
        tabIndex={0}
        onKeyDown={onKeyDown}
        onFocus={({ currentTarget }) => currentTarget.focus()}
      >
        <thead>
          <tr aria-rowindex={1}>
            {Object.entries(COLUMNS).map(([name, title]) => (
              <th key={name} className={`es-log-${name}`}>
                {title}
              </th>
            ))}
          </tr>
        </thead>
        <tbody
          ref={scroller}
          tabIndex={-1}
          style={{ '--es-above': `${view.above}px`, '--es-below': `${view.below}px` } as CSSProperties}
          onScroll={view.onScroll}
        >
          {drawn.map((row) => {
            const event = rows.events[row]!;
            const branch = {
              depth: rows.depths[row]!,
              descendants: rows.descendants[row]!,
              expanded: isExpanded(row),
            };
            return (
              <ActionRow
                key={event}
                id={id + event}
                recording={recording}
                action={event}
                index={row}
                tree={tree ? branch : null}
                selected={event === selected}
                related={event === events.trigger(selected)}
                onSelect={() => select({ kind: 'event', event })}
                onReveal={() => reveal({ kind: 'event', event })}
                onToggle={() => toggle(event)}
              />
            );
          })}
        </tbody>
      </table>
      {count === 0 && !searching && (
        <p className="es-view-note es-log-note">
          {rows.total === 0
            ? 'No action has been dispatched yet.'
            : 'Every action is hidden, or does not match the search.'}
        </p>
      )}
    </div>
  );
}
