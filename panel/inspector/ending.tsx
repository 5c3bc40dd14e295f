import type { ReactNode } from 'react';
import { triggerIsGuess } from '../../recording/analysis/causes';
import { enclosingInner } from '../../recording/analysis/inners';
import { Ending, Kind, type EventId } from '../../recording/protocol';
import { errorBehind } from '../../recording/queries/epic-history';
import { formatDuration } from '../format';
import { GuessBadge } from '../parts/badge';
import { useInspection } from './context';
import { EpicLink, OperatorLink, ValueLink } from './links';

/** How a subscription ended, and what ended it, given its Error, Complete or Unsubscribe event. */
export function EndingSentence({ end }: { end: EventId }): ReactNode {
  const { recording } = useInspection();
  const { events } = recording;
  const start = events.subscription(end);
  // An outer chain is as old as its epic, which says nothing of how long anything took.
  const inInner = enclosingInner(recording, end) !== 0;
  const cancelled = inInner ? 'Cancelled' : 'Ended';
  const after = inInner ? ` after ${formatDuration(events.time(end) - events.time(start))}` : '';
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
    const error = errorBehind(recording, end);
    const epic = recording.operators.get(by)?.epic;
    return (
      <p>
        {cancelled}
        {after} by an error{operator && <> in {operator}</>}
        {epic !== undefined && epic !== recording.epicOf(end) && (
          <>
            {' '}
            of <EpicLink epic={epic} />
          </>
        )}
        {error !== 0 && (
          <>
            : <ValueLink event={error} />
          </>
        )}
      </p>
    );
  }
  if (!operator) return <p>Unsubscribed{after}.</p>;
  return (
    <p>
      {cancelled}
      {after} by {operator}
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
