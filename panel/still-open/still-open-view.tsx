import type { ReactNode } from 'react';
import { epicTitle } from '../../recording/labels/epic-titles';
import { operatorLabel } from '../../recording/labels/names';
import type { Milliseconds } from '../../recording/protocol';
import { stillOpenIn, type OpenWork } from '../../recording/queries/still-open';
import { actionMatches, epicMatches } from '../../recording/analysis/text-search';
import type { Recording } from '../../recording/model/recording';
import { pathOf, requestFoundBy } from '../../recording/analysis/requests';
import { formatCount, formatDuration } from '../format';
import { ActionDot } from '../parts/action-dot';
import { ShowMore, useLimit } from '../parts/show-more';
import { useDerived, useSlowVersion } from '../parts/use-derived';
import { Chips } from '../timeline/controls';
import { actionText } from '../timeline/wording';
import { useShownLabels } from '../use-shown-labels';
import type { Selection, ViewProps } from '../view-props';
import { useNow } from './use-now';
import './still-open.css';

const KINDS: OpenWork['kind'][] = ['inner', 'request', 'timer'];

/** A timer in an epic's outer chain has no event to select, only its operator. */
function selectionOf({ events }: Recording, work: OpenWork): Selection {
  if (work.kind === 'request') return { kind: 'event', event: work.request.inner || work.start };
  if (work.kind === 'inner') return { kind: 'event', event: work.start };
  const { subscription, operator } = work;
  return events.trigger(subscription)
    ? { kind: 'event', event: subscription }
    : { kind: 'operator', operator };
}

function matches(recording: Recording, { start, epic, trigger }: OpenWork, text: string): boolean {
  return (
    text === '' ||
    epicMatches(recording, epic, text) ||
    Boolean(requestFoundBy(recording, start, text)) ||
    (recording.events.has(trigger) && actionMatches(recording, trigger, text))
  );
}

/** All that has started and not ended, oldest first, in place of the timeline's lanes. */
export function StillOpenView(props: ViewProps & { onClose: () => void }): ReactNode {
  const { recording, store, selection, select, reveal, onClose } = props;
  const search = props.search.trim().toLowerCase();
  const open = useDerived(
    () => stillOpenIn(recording).filter((work) => matches(recording, work, search)),
    useSlowVersion(props.version, 250),
    recording,
    search,
  );
  const [limit, raise] = useLimit(50);
  const shown = open.slice(0, limit);
  useShownLabels(store, { epics: shown.map(({ epic }) => epic), sites: [] });
  const now = useNow(recording, store?.connected === true);
  const counts = KINDS.map((kind) => formatCount(open.filter((work) => work.kind === kind).length, kind));

  return (
    <div className="es-view">
      <Chips
        focus="Still open"
        summary={counts.join(' · ')}
        hidesTypes={false}
        clearFocus={onClose}
        matches={null}
      />
      {open.length === 0 ? (
        <p className="es-view-note">
          {search ? 'Nothing that is open matches the search.' : 'Nothing is open.'}
        </p>
      ) : (
        <div className="es-still-open">
          <table aria-label="Still open">
            <thead>
              <tr>
                <th>Open for</th>
                <th>What</th>
                <th>Epic</th>
                <th>Trigger</th>
              </tr>
            </thead>
            <tbody>
              {shown.map((work) => {
                const target = selectionOf(recording, work);
                return (
                  <WorkRow
                    key={`${work.kind} ${work.start}`}
                    {...{ recording, work, now }}
                    selected={JSON.stringify(selection) === JSON.stringify(target)}
                    onSelect={() => select(target)}
                    onReveal={() => reveal(target)}
                  />
                );
              })}
            </tbody>
          </table>
          {open.length > limit && <ShowMore left={open.length - limit} onClick={raise} />}
        </div>
      )}
    </div>
  );
}

interface WorkRowProps {
  recording: Recording;
  work: OpenWork;
  now: Milliseconds;
  selected: boolean;
  onSelect: () => void;
  onReveal: () => void;
}

function WorkRow({ recording, work, now, selected, onSelect, onReveal }: WorkRowProps): ReactNode {
  const { events } = recording;
  const { trigger } = work;
  const what = describe(recording, work, now);
  return (
    <tr data-selected={selected || undefined}>
      <td>{formatDuration(now - events.time(work.start))}</td>
      <td>
        <button
          type="button"
          className="es-ellipsis"
          title={what}
          onClick={onSelect}
          onDoubleClick={onReveal}
        >
          {what}
        </button>
      </td>
      <td className="es-ellipsis">{epicTitle(recording, work.epic)}</td>
      <td className="es-ellipsis es-mono">
        {events.has(trigger) && (
          <>
            <ActionDot recording={recording} action={trigger} />
            {actionText(recording, trigger)}
          </>
        )}
      </td>
    </tr>
  );
}

function describe(recording: Recording, work: OpenWork, now: Milliseconds): string {
  if (work.kind === 'request') {
    const { method, url, isUnawaited } = work.request;
    return `${method} ${pathOf(url)}${isUnawaited ? ' (it may have ended: nothing waits for it)' : ''}`;
  }
  const operator = operatorLabel(recording, work.operator).text;
  if (work.kind === 'inner') return `Inner of ${operator}`;
  return `Timer of ${operator}, ${work.due > now ? `due in ${formatDuration(work.due - now)}` : 'due now'}`;
}
