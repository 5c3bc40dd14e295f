import { Fragment, useState, type ReactNode } from 'react';
import type { EventId } from '../../recording/protocol';
import { preview } from '../../recording/model/snapshots';
import { historyOf, pathText, type PathChange, type StatePath } from '../../recording/analysis/state-paths';
import { formatTime } from '../format';
import { ShowMore } from '../parts/show-more';
import { useDerived } from '../parts/use-derived';
import { useInspection } from './context';
import { EventLink } from './links';

const PAGE_SIZE = 10;

interface PathProps {
  path: StatePath;
  /** The State event to mark in the list. */
  current?: EventId;
  /** What is said of the path, ahead of the list. */
  children: ReactNode;
}

/** `state.user.name`, where each key opens the list of actions that changed the path up to it. */
export function PathWithHistory({ path, current = 0, children }: PathProps): ReactNode {
  const [openLength, setOpenLength] = useState(0);
  return (
    <>
      <code>
        state
        {path.map((key, index) => (
          <Fragment key={index}>
            .
            <button
              type="button"
              className="es-path-key"
              title={`List the actions that changed ${pathText(path.slice(0, index + 1))}`}
              aria-expanded={openLength === index + 1}
              onClick={() => setOpenLength(openLength === index + 1 ? 0 : index + 1)}
            >
              {key}
            </button>
          </Fragment>
        ))}
      </code>
      {children}
      {openLength > 0 && <History key={openLength} path={path.slice(0, openLength)} current={current} />}
    </>
  );
}

function History({ path, current }: { path: StatePath; current: EventId }): ReactNode {
  const name = `Actions that changed ${pathText(path)}`;
  return (
    <div className="es-path-history">
      <p className="es-muted">{name}, newest first:</p>
      <ul className="es-list" aria-label={name}>
        <HistoryPage path={path} current={current} from={Infinity} />
      </ul>
    </div>
  );
}

/** Each page reads a bounded stretch, and holds the next. The first stands still once there is a second. */
function HistoryPage({
  path,
  current,
  from,
}: {
  path: StatePath;
  current: EventId;
  from: EventId;
}): ReactNode {
  const { recording, version } = useInspection();
  const [pinnedFrom, pin] = useState<EventId | null>(null);
  const start = pinnedFrom ?? Math.min(from, recording.states.at(recording.states.length - 1));
  const { changes, next } = useDerived(
    () => historyOf(recording, path, { from: start, step: -1, limit: PAGE_SIZE }),
    version,
    start,
  );
  return (
    <>
      {changes.map((change) => (
        <li key={change.state} className="es-line" aria-current={change.state === current}>
          <ChangeSummary change={change} under={path} />
          <span className="es-figure es-muted">{formatTime(recording.events.time(change.state))}</span>
        </li>
      ))}
      {changes.length === 0 && (
        <li className="es-muted">{next ? 'None among the actions read so far.' : 'None.'}</li>
      )}
      {next !== 0 &&
        (pinnedFrom === null ? (
          <li>
            <ShowMore onClick={() => pin(start)} />
          </li>
        ) : (
          <HistoryPage path={path} current={current} from={next} />
        ))}
    </>
  );
}

/** The action, then `.name "a" → "b"`. */
export function ChangeSummary({ change, under }: { change: PathChange; under: StatePath }): ReactNode {
  const { recording } = useInspection();
  const { state, path, before, after, isCertain } = change;
  const action = recording.events.cause(state);
  const sides = [before, after].map((side) => (side === undefined ? 'nothing' : preview(side, 30)));
  const inside = path.slice(under.length).map((key) => `.${key}`);
  const text = isCertain ? `${inside.join('')} ${sides.join(' → ')}`.trim() : 'may have changed it';
  return (
    <>
      <EventLink event={action}>
        <span className="es-mono">
          {recording.actions.get(action)?.type ?? 'an action that is no longer held'}
        </span>
      </EventLink>{' '}
      <span className="es-aside es-mono" title={text}>
        {text}
      </span>
    </>
  );
}
