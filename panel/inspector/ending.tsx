import type { ReactNode } from 'react';
import { triggerIsGuess } from '../../recording/causes';
import { Ending, Kind, type EventId } from '../../recording/protocol';
import { formatDuration } from '../format';
import { GuessBadge } from '../parts/badge';
import { useInspection } from './context';
import { OperatorLink, ValueLink } from './links';

/** How a subscription ended, and what ended it, given its Error, Complete or Unsubscribe event. */
export function EndingSentence({ end }: { end: EventId }): ReactNode {
  const { recording } = useInspection();
  const { events } = recording;
  const start = events.subscription(end);
  const after = events.has(start) ? ` after ${formatDuration(events.time(end) - events.time(start))}` : '';
  const [kind, detail, by, trigger] = [
    events.kind(end),
    events.detail(end),
    events.by(end),
    events.trigger(end),
  ];
  const operator = by !== 0 && <OperatorLink operator={by} />;

  if (kind === Kind.Error) {
    return (
      <p className="es-failure">
        Errored{after}
        {operator && <> in {operator}</>}: <ValueLink event={end} />
      </p>
    );
  }
  if (kind === Kind.Complete && detail !== Ending.CutShort) return <p>Completed{after}.</p>;
  if (detail === Ending.Failure) {
    return (
      <p>
        Cancelled{after} by an error{operator && <> in {operator}</>}
        {events.kind(events.cause(end)) === Kind.Error && (
          <>
            : <ValueLink event={events.cause(end)} />
          </>
        )}
      </p>
    );
  }
  if (!operator) return <p>Unsubscribed{after}.</p>;
  return (
    <p>
      Cancelled{after} by {operator}
      {trigger ? (
        <>
          , because of <ValueLink event={trigger} /> {triggerIsGuess(recording, end) && <GuessBadge />}
        </>
      ) : (
        ', with no action behind it.'
      )}
    </p>
  );
}
