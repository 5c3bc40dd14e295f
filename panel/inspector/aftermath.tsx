import type { ReactNode } from 'react';
import { openerOf, statusOf } from '../../recording/analysis/inners';
import { epicTitle } from '../../recording/labels/epic-titles';
import { operatorLabel } from '../../recording/labels/names';
import type { EventId } from '../../recording/protocol';
import { aftermathOf, type Consequence } from '../../recording/queries/consequences';
import { formatDuration } from '../format';
import { Badge } from '../parts/badge';
import { ShowMore, useLimit } from '../parts/show-more';
import { useDerived } from '../parts/use-derived';
import { useInspection } from './context';
import { EventLink, ValueLink } from './links';
import { Section } from './section';

const MAX_INDENT = 8;

/** All that an event led to or cancelled. */
export function Aftermath({ event }: { event: EventId }): ReactNode {
  const { recording, version } = useInspection();
  const { events } = recording;
  const [limit, raise] = useLimit(10);
  const { rows, more, truncated } = useDerived(
    () => aftermathOf(recording, event, limit),
    version,
    event,
    limit,
  );
  if (rows.length === 0) return null;
  return (
    <Section title="Led to">
      <ul className="es-list">
        {rows.map((row, index) => (
          <li
            key={`${index} ${row.event}`}
            className="es-line"
            style={{ paddingLeft: Math.min(row.depth, MAX_INDENT) * 12 }}
          >
            <ConsequenceText consequence={row} />
            <span className="es-aside">in {epicTitle(recording, recording.epicOf(row.event))}</span>
            <span className="es-figure">
              +
              {formatDuration(
                events.time(row.relation === 'cancelled' ? events.end(row.event) : row.event) -
                  events.time(event),
              )}
            </span>
          </li>
        ))}
      </ul>
      {more && <ShowMore onClick={raise} />}
      {truncated && !more && <p className="es-caveat">It led to more events than can be listed.</p>}
    </Section>
  );
}

export function ConsequenceText({
  consequence: { event, relation },
}: {
  consequence: Consequence;
}): ReactNode {
  const { recording } = useInspection();
  if (relation === 'opened' || relation === 'cancelled') {
    const { name } = operatorLabel(recording, openerOf(recording, event));
    return (
      <>
        <EventLink event={event}>
          {relation} an inner of <span className="es-mono">{name}</span>
        </EventLink>
        {relation === 'opened' && <Badge word={statusOf(recording, event)} />}
      </>
    );
  }
  return (
    <>
      {relation === 'contributed' && <span>contributed to</span>}
      {relation === 'errored' && <span className="es-failure">raised</span>}
      <ValueLink event={event} />
    </>
  );
}
