import type { ReactNode } from 'react';
import { epicTitle } from '../../recording/labels/epic-titles';
import { operatorLabel } from '../../recording/labels/names';
import { Kind, type EpicId, type EventId, type OperatorId } from '../../recording/protocol';
import { preview } from '../../recording/model/snapshots';
import { ActionDot } from '../parts/action-dot';
import { payloadPreview, valuePreview } from '../parts/payload-preview';
import { SourceLink } from '../parts/source-link';
import type { Selection } from '../view-props';
import { useInspection } from './context';

interface LinkProps {
  to: Selection;
  className?: string;
  title?: string;
  children: ReactNode;
}

/** Selects something else. */
export function Link({ to, className = '', title, children }: LinkProps): ReactNode {
  const { select } = useInspection();
  return (
    <button type="button" className={`es-reference ${className}`} title={title} onClick={() => select(to)}>
      {children}
    </button>
  );
}

export function EventLink({ event, children }: { event: EventId; children: ReactNode }): ReactNode {
  return <Link to={{ kind: 'event', event }}>{children}</Link>;
}

export function EpicLink({ epic }: { epic: EpicId }): ReactNode {
  return <Link to={{ kind: 'epic', epic }}>{epicTitle(useInspection().recording, epic)}</Link>;
}

/** Selects the operator, or `event` in it. */
export function OperatorLink({ operator, event }: { operator: OperatorId; event?: EventId }): ReactNode {
  const { text } = operatorLabel(useInspection().recording, operator);
  return (
    <Link
      to={event ? { kind: 'event', event } : { kind: 'operator', operator }}
      className="es-mono"
      title={text}
    >
      {text}
    </Link>
  );
}

/** An action by its type and payload, or any other event by its value. */
export function ValueLink({ event }: { event: EventId }): ReactNode {
  const { recording } = useInspection();
  if (!recording.events.has(event)) return <span className="es-muted">an event that is no longer held</span>;
  const value = recording.valueOf(event);
  const type = recording.events.kind(event) === Kind.Action ? recording.actions.get(event)?.type : undefined;
  return (
    <Link to={{ kind: 'event', event }} className="es-mono" title={preview(value, 400)}>
      {type === undefined ? (
        valuePreview(value, 80)
      ) : (
        <>
          <ActionDot recording={recording} action={event} />
          {type} <span className="es-muted">{payloadPreview(value, 40)}</span>
        </>
      )}
    </Link>
  );
}

/** Where in the app an operator is: its epic and its line. */
export function Whereabouts({ operator }: { operator: OperatorId }): ReactNode {
  const { recording, openSource } = useInspection();
  const epic = recording.operators.get(operator)?.epic;
  if (!epic) return null;
  return (
    <p>
      <OperatorLink operator={operator} /> in <EpicLink epic={epic} />{' '}
      <SourceLink position={operatorLabel(recording, operator).position} openSource={openSource} />
    </p>
  );
}
