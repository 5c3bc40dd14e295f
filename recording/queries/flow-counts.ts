import { takenThrough } from '../model/arrivals';
import { openerOf } from '../analysis/inners';
import { Kind, Role, type EpicId, type EventId, type OperatorId } from '../protocol';
import type { Recording } from '../model/recording';
import { incremental } from '../model/incremental';
import { isOutermostCancelled } from '../analysis/nested-inners';

/** Counts by an operator or an epic, then by an action type. */
export type Tally = Map<number, Map<string, number>>;

/**
 * What has been seen so far. It is kept by operator because labels, which say whose inners are the app's, come
 * later than events. Counts outlive the events that a full recording drops.
 */
export interface FlowCounts {
  types: Map<string, { count: number; latest: EventId }>;
  /** By epic, then by the trigger's type (null for none), then by the output's type. */
  outputs: Map<EpicId, Map<string | null, Map<string, number>>>;
  /** Actions by the lane of `action$` that took them. */
  taken: Tally;
  /** One action may leave several events. */
  lastTaken: Map<OperatorId, EventId>;
  /** Inners by their flattening operator and their trigger. */
  opened: Tally;
  /** Inners by their flattening operator and the action that cancelled them. */
  cancelled: Tally;
}

function entryOf<K, L, V>(map: Map<K, Map<L, V>>, key: K): Map<L, V> {
  let entry = map.get(key);
  if (!entry) map.set(key, (entry = new Map()));
  return entry;
}

function addOne(counts: Map<string, number>, type: string): void {
  counts.set(type, (counts.get(type) ?? 0) + 1);
}

function read(counts: FlowCounts, recording: Recording, from: EventId): void {
  const { events, actions } = recording;
  const { lastTaken } = counts;
  const tally = (table: Tally, operator: OperatorId, action: EventId): void => {
    const type = actions.get(action)?.type;
    if (type !== undefined) addOne(entryOf(table, operator), type);
  };

  let nextAction = actions.ids.indexFrom(from);
  for (let id = from; id < events.next; id++) {
    const kind = events.kind(id);
    const listener = takenThrough(recording, id);
    const action = events.cause(id);
    if (listener && lastTaken.get(listener) !== action) {
      lastTaken.set(listener, action);
      tally(counts.taken, listener, action);
    }
    if (kind === Kind.Action) {
      const { type, epic } = actions.at(nextAction++)!;
      counts.types.set(type, { count: (counts.types.get(type)?.count ?? 0) + 1, latest: id });
      const triggerType = actions.get(events.trigger(id))?.type ?? null;
      if (epic) addOne(entryOf(entryOf(counts.outputs, epic), triggerType), type);
    } else if (kind === Kind.Subscribe) {
      if (events.detail(id) === Role.Inner) tally(counts.opened, openerOf(recording, id), events.trigger(id));
    } else if (kind === Kind.Complete || kind === Kind.Unsubscribe) {
      const inner = events.subscription(id);
      const endsInner = events.detail(inner) === Role.Inner && events.end(inner) === id;
      if (endsInner && isOutermostCancelled(recording, inner)) {
        tally(counts.cancelled, openerOf(recording, inner), events.trigger(id));
      }
    }
  }
}

export const flowCountsOf = incremental<FlowCounts>(
  () => ({
    types: new Map(),
    outputs: new Map(),
    taken: new Map(),
    lastTaken: new Map(),
    opened: new Map(),
    cancelled: new Map(),
  }),
  read,
);
