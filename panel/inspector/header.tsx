import type { ReactNode } from 'react';
import { epicTitle } from '../../recording/labels/epic-titles';
import { operatorLabel } from '../../recording/labels/names';
import { Kind } from '../../recording/protocol';
import { formatTime } from '../format';
import { IconButton } from '../icon';
import { ActionDot } from '../parts/action-dot';
import type { Selection } from '../view-props';
import { useInspection } from './context';
import { eventTitle } from './wording';

interface HeaderProps {
  selection: NonNullable<Selection>;
  onBack: (() => void) | null;
}

export function Header({ selection, onBack }: HeaderProps): ReactNode {
  const { recording, reveal } = useInspection();
  const { events } = recording;
  const event = selection.kind === 'event' && events.has(selection.event) ? selection.event : 0;
  let title: string;
  if (selection.kind === 'event') title = eventTitle(recording, selection.event);
  else if (selection.kind === 'epic') title = epicTitle(recording, selection.epic);
  else title = operatorLabel(recording, selection.operator).text;

  return (
    <div className="es-inspector-header">
      <button
        type="button"
        className="es-icon-button"
        title="Back"
        aria-label="Back"
        disabled={!onBack}
        onClick={onBack ?? undefined}
      >
        <svg className="es-icon" viewBox="0 0 16 16" aria-hidden="true">
          <path d="M12.5 8h-9M7 4.5L3.5 8 7 11.5" />
        </svg>
      </button>
      {event !== 0 && (
        <ActionDot
          recording={recording}
          action={events.kind(event) === Kind.Action ? event : events.trigger(event)}
        />
      )}
      <h2 className="es-ellipsis" title={title}>
        {title}
      </h2>
      {event !== 0 && <span className="es-muted">{formatTime(events.time(event))}</span>}
      <IconButton icon="fit" label="Show on the timeline" onClick={() => reveal(selection)} />
    </div>
  );
}
