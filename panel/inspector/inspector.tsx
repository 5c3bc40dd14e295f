import { memo, useLayoutEffect, useMemo, useRef, useState, type ReactNode } from 'react';
import { useSlowVersion } from '../parts/use-derived';
import { epicOfSelection } from '../selection';
import { useShownLabels } from '../use-shown-labels';
import type { Selection, ViewProps } from '../view-props';
import { InspectionContext } from './context';
import { EpicDetails } from './epic-details';
import { EventDetails } from './event-details';
import { Header } from './header';
import { OperatorDetails } from './operator-details';
import '../parts/parts.css';
import './inspector.css';

const MAX_HISTORY = 50;

// Only an epic's test depends on the range, so a pan or a new frame redraws nothing else.
const SteadyEventDetails = memo(EventDetails);
const SteadyOperatorDetails = memo(OperatorDetails);
const SteadyEpicDetails = memo(EpicDetails);

function keyOf(selection: Selection): string {
  return JSON.stringify(selection);
}

/** Explains whatever is selected. */
export function Inspector(props: ViewProps): ReactNode {
  const { recording, store, selection, select, reveal, openSource, range } = props;
  const version = useSlowVersion(props.version, 250);
  const inspection = useMemo(
    () => ({ recording, version, store, select, reveal, openSource }),
    [recording, version, store, select, reveal, openSource],
  );
  const action = selection?.kind === 'event' ? recording.actions.get(selection.event) : undefined;
  useShownLabels(store, { epics: [epicOfSelection(recording, selection)], sites: [action?.site ?? 0] });
  const key = keyOf(selection);
  const [history, setHistory] = useState([selection]);
  if (keyOf(history.at(-1)!) !== key) setHistory([...history.slice(-MAX_HISTORY), selection]);

  // A link that is followed leaves the page, and would take the keyboard's place with it.
  const body = useRef<HTMLDivElement>(null);
  const followed = useRef(false);
  useLayoutEffect(() => {
    if (followed.current && document.activeElement === document.body) body.current?.focus();
    followed.current = false;
  }, [key]);

  if (!selection) return null;
  const goBack = (): void => {
    setHistory(history.slice(0, -1));
    select(history.at(-2)!);
  };
  return (
    <InspectionContext value={inspection}>
      <aside className="es-inspector" aria-label="Inspector" onClickCapture={() => (followed.current = true)}>
        <Header selection={selection} onBack={history.length > 1 ? goBack : null} />
        {/* oxlint-disable-next-line jsx-a11y/no-noninteractive-tabindex -- it scrolls, by keyboard too */}
        <div key={key} ref={body} className="es-inspector-body" tabIndex={0}>
          {selection.kind === 'event' && <SteadyEventDetails event={selection.event} />}
          {selection.kind === 'operator' && <SteadyOperatorDetails operator={selection.operator} />}
          {selection.kind === 'epic' && <SteadyEpicDetails epic={selection.epic} range={range} />}
        </div>
      </aside>
    </InspectionContext>
  );
}
