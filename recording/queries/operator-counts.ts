import { isInInner } from '../analysis/routes';
import { keepsLatest } from '../analysis/fates';
import { opensAppInners, statusOf } from '../analysis/inners';
import { chainEndingIn, operatorsOf } from '../model/outline';
import { Fate, Kind, Role, type EventId, type OperatorId, type OperatorRecord } from '../protocol';
import { isOutermostCancelled } from '../analysis/nested-inners';
import type { Recording } from '../model/recording';
import type { WrittenOperator } from '../analysis/epic-code';

/** What an operator has done in the events that are held. */
export interface OperatorCounts {
  /** Null for a source, and where the store feeds it directly inside an inner, which leaves no events. */
  in: number | null;
  out: number;
  /** Values that it filtered out, ignored, or replaced with a newer one. */
  dropped: number;
  /** Inners of its own that were cancelled, or for `takeUntil` and its like, inners that it cancelled. */
  cancelled: number;
}

/** The events of one lane, counted. It reads each once. */
class LaneTally {
  values = 0;
  refused = 0;
  /** Held values that another followed. Only some operators drop those. */
  overtaken = 0;
  /** Its cancelled subscriptions. */
  cancelled = 0;
  /** Those that were not a part of a larger inner that was cancelled with them, by what cancelled them. */
  readonly cancelledBy = new Map<OperatorId, number>();
  /** By subscription, the value that is held. */
  private readonly held = new Map<EventId, EventId>();
  private readCount = 0;

  readOn(recording: Recording, lane: OperatorId): this {
    const { events } = recording;
    const ids = recording.eventsOf(lane);
    for (; this.readCount < ids.length; this.readCount++) {
      const id = ids.at(this.readCount);
      const [kind, subscription] = [events.kind(id), events.subscription(id)];
      if (kind === Kind.Next) {
        this.values++;
        this.release(subscription, events.cause(id));
      } else if (kind === Kind.Fate) {
        const fate = events.detail(id);
        if (fate === Fate.Filtered || fate === Fate.Ignored) this.refused++;
        if (fate === Fate.Held) {
          this.release(subscription, 0);
          this.held.set(subscription, events.cause(id));
        }
      } else if (events.end(subscription) === id) {
        this.held.delete(subscription);
        if (events.detail(subscription) === Role.Inner) this.countEnding(recording, subscription);
      }
    }
    return this;
  }

  private release(subscription: EventId, value: EventId): void {
    if (this.held.size === 0) return;
    if ((this.held.get(subscription) ?? value) !== value) this.overtaken++;
    this.held.delete(subscription);
  }

  private countEnding(recording: Recording, inner: EventId): void {
    if (statusOf(recording, inner) !== 'cancelled') return;
    this.cancelled++;
    const by = recording.events.by(recording.events.end(inner));
    if (isOutermostCancelled(recording, inner)) this.cancelledBy.set(by, (this.cancelledBy.get(by) ?? 0) + 1);
  }
}

const tallies = new WeakMap<Recording, { first: EventId; byLane: Map<OperatorId, LaneTally> }>();

function tallyOf(recording: Recording, lane: OperatorId): LaneTally {
  const { first } = recording.events;
  if (tallies.get(recording)?.first !== first) tallies.set(recording, { first, byLane: new Map() });
  const { byLane } = tallies.get(recording)!;
  if (!byLane.has(lane)) byLane.set(lane, new LaneTally());
  return byLane.get(lane)!.readOn(recording, lane);
}

/** The sum over lanes that are written in one place. */
export function countsOf(recording: Recording, { lanes, isSource }: WrittenOperator): OperatorCounts {
  return lanes
    .map((lane) =>
      isSource
        ? { in: null, out: tallyOf(recording, lane).values, dropped: 0, cancelled: 0 }
        : countsOfLane(recording, recording.operators.get(lane)!),
    )
    .reduce((a, b) => ({
      in: a.in === null || b.in === null ? null : a.in + b.in,
      out: a.out + b.out,
      dropped: a.dropped + b.dropped,
      cancelled: a.cancelled + b.cancelled,
    }));
}

function countsOfLane(recording: Recording, lane: OperatorRecord): OperatorCounts {
  const { values: out, refused, overtaken } = tallyOf(recording, lane.id);
  const upstream = chainEndingIn(recording, lane).operators.at(-2);
  const isFed = upstream?.source === 'action$' || upstream?.source === 'state$';
  const input = !upstream
    ? null
    : isFed
      ? fedBy(recording, upstream)
      : tallyOf(recording, upstream.id).values;
  // What a filter straight after the store rejects leaves no event.
  const rejected = isFed && input !== null && isFilter(lane) ? input - out : refused;
  return {
    in: input,
    out,
    dropped: Math.max(0, rejected) + (keepsLatest(recording, lane.id) ? overtaken : 0),
    cancelled: cancellationsOf(recording, lane),
  };
}

function isFilter({ family }: OperatorRecord): boolean {
  return family === 'pass' || family === 'unknown';
}

/** How many actions or states went by while the store's stream was subscribed to in an epic's outer chain. */
function fedBy(recording: Recording, feed: OperatorRecord): number | null {
  const { events } = recording;
  if (isInInner(recording, feed.id)) return null;
  const isState = feed.source === 'state$';
  const fed = isState ? recording.states : recording.actions.ids;
  const ids = [...recording.eventsOf(feed.id)];
  // A subscription from before the oldest event shows only in its ending, or in its epic's status.
  const isFromBefore =
    ids.length > 0
      ? events.kind(ids[0]!) !== Kind.Subscribe
      : recording.epics.get(feed.epic)?.status === 'running';
  let open = Number(isFromBefore);
  let [count, from] = [0, 0];
  for (const id of [...ids, events.next]) {
    const to = fed.indexFrom(id);
    count += open * (to - from);
    from = to;
    if (events.kind(id) === Kind.Subscribe) {
      open++;
      // `state$` starts with the state as it is.
      if (isState) count++;
    } else if (open > 0) {
      open--;
    }
  }
  return count;
}

function cancellationsOf(recording: Recording, { id, epic }: OperatorRecord): number {
  const innerLanes = (lanes: OperatorRecord[]): LaneTally[] =>
    lanes
      .filter(
        ({ role, consumer, timer }) => role === Role.Inner && !timer && opensAppInners(recording, consumer),
      )
      .map((lane) => tallyOf(recording, lane.id));
  const lanes = operatorsOf(recording, epic);
  const own = innerLanes(lanes.filter(({ consumer }) => consumer === id));
  return own.length > 0
    ? own.reduce((sum, { cancelled }) => sum + cancelled, 0)
    : innerLanes(lanes).reduce((sum, { cancelledBy }) => sum + (cancelledBy.get(id) ?? 0), 0);
}
