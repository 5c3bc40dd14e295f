import { Kind, Outcome, type EventId, type Snapshot } from '../protocol';
import type { Recording } from '../model/recording';
import { childrenOf, propertyOf } from '../model/snapshots';
import { stringsIn } from '../analysis/state-changes';

export interface DependencyCall {
  /** As the epic reaches it: `api.search`. */
  name: string;
  /** Undefined for a stream that was subscribed to, not called. */
  args: Snapshot | undefined;
  /** The place of `args` in the Call event's value. */
  argsPath: number[];
  /** The Outcome events that have a value: what it returned, emitted, threw or failed with. */
  results: EventId[];
  status: 'returned' | 'threw' | 'pending' | 'unsubscribed' | 'resolved' | 'completed' | 'failed' | 'aborted';
  /** The Outcome event that decided the status. */
  end: EventId;
}

const STATUSES: Record<Outcome, DependencyCall['status']> = {
  [Outcome.Returned]: 'returned',
  [Outcome.Threw]: 'threw',
  [Outcome.Promise]: 'pending',
  [Outcome.Observable]: 'unsubscribed',
  [Outcome.Subscribed]: 'pending',
  [Outcome.Emitted]: 'pending',
  [Outcome.Failed]: 'failed',
  [Outcome.Completed]: 'completed',
  [Outcome.Aborted]: 'aborted',
};

const WITH_VALUE = new Set<number>([Outcome.Returned, Outcome.Threw, Outcome.Emitted, Outcome.Failed]);

/** A Call event and what has come of it. After a retry, the status is that of the last attempt. */
export function describeCall(recording: Recording, call: EventId): DependencyCall {
  const { events } = recording;
  const value = recording.valueOf(call);
  const outcomes = events.effects(call).filter((id) => events.kind(id) === Kind.Outcome);
  const end = outcomes.at(-1) ?? 0;
  const resolved = events.detail(end) === Outcome.Emitted && events.detail(outcomes[0]!) === Outcome.Promise;
  return {
    name: stringsIn(propertyOf(value, 'path')).join('.') || 'dependency',
    args: propertyOf(value, 'args'),
    argsPath: [childrenOf(value).findIndex(([key]) => key === 'args')],
    results: outcomes.filter((id) => WITH_VALUE.has(events.detail(id))),
    status: resolved ? 'resolved' : (end && STATUSES[events.detail(end) as Outcome]) || 'pending',
    end,
  };
}
