import type { ReactNode } from 'react';
import type { EventId } from '../../recording/protocol';
import { describeCall } from '../../recording/queries/calls';
import { childrenOf, isTruncated, preview } from '../../recording/model/snapshots';
import { formatDuration } from '../format';
import { Badge } from '../parts/badge';
import { ShortList } from '../parts/show-more';
import { useInspection } from './context';
import { EventValue, ValueTree } from './value-tree';

/** `api.search("rx")`, aborted after 120 ms; then its arguments and results. */
export function CallLines({ call }: { call: EventId }): ReactNode {
  const { recording } = useInspection();
  const { events } = recording;
  const { name, args, argsPath, results, status, end } = describeCall(recording, call);
  const previews = childrenOf(args).map(([, argument]) => preview(argument, 40));
  const text =
    args === undefined ? name : `${name}(${[...previews, ...(isTruncated(args) ? ['…'] : [])].join(', ')})`;
  const since = (event: EventId): string => formatDuration(events.time(event) - events.time(call));
  return (
    <div className="es-call">
      <p className="es-line">
        <code className="es-ellipsis" title={text}>
          {text}
        </code>{' '}
        <Badge word={status === 'unsubscribed' ? 'not subscribed to' : status} />{' '}
        {status !== 'pending' && status !== 'unsubscribed' && (
          <span className="es-figure">after {since(end)}</span>
        )}
      </p>
      {args !== undefined && previews.length > 0 && (
        <ValueTree value={args} name="Arguments" label="arguments" source={{ event: call, path: argsPath }} />
      )}
      {results.length > 0 && (
        <ShortList items={results} initial={3}>
          {(result) => (
            <li key={result}>
              <EventValue event={result} name="Result" label={`at ${since(result)}`} collapsed />
            </li>
          )}
        </ShortList>
      )}
    </div>
  );
}
