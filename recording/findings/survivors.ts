import { isAppInner } from '../analysis/inners';
import { downstreamOf } from '../analysis/subscriptions';
import type { Recording } from '../model/recording';
import { Ending, Kind, Role, type EventId } from '../protocol';
import { Tally } from './tally';

/** An inner that went on to emit after a `takeUntil` ahead of its flattening operator had fired. */
export interface Survivor {
  key: string;
  count: number;
  /** The Complete event of the `takeUntil`. */
  cut: EventId;
  inner: EventId;
  value: EventId;
}

export function watchSurvivors(recording: Recording): {
  noteEnding: (end: EventId) => void;
  noteValue: (next: EventId) => void;
  list: () => Survivor[];
} {
  const { events } = recording;
  /** By each open subscription after it in its chain. */
  const cuts = new Map<EventId, EventId>();
  const survivors = new Tally<Omit<Survivor, 'key' | 'count'>>();
  return {
    noteEnding(end) {
      const subscription = events.subscription(end);
      cuts.delete(subscription);
      const isCut = events.kind(end) === Kind.Complete && events.detail(end) === Ending.CutShort;
      if (!isCut || events.by(end) !== events.operator(end) || !events.trigger(end)) return;
      for (const after of downstreamOf(recording, subscription)) cuts.set(after, end);
    },
    noteValue(value) {
      const inner = events.subscription(value);
      const cut =
        cuts.size > 0 && events.detail(inner) === Role.Inner && cuts.get(events.subscription(inner));
      // What the cancel itself leads to, as through `endWith`, is meant to come.
      if (!cut || events.cause(inner) > cut || events.trigger(value) >= events.trigger(cut)) return;
      cuts.delete(events.subscription(inner));
      survivors.add(`${events.operator(cut)} ahead`, { cut, inner, value });
    },
    list: () => survivors.list().filter(({ inner }) => isAppInner(recording, inner)),
  };
}
