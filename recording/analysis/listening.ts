import { isInInner } from './routes';
import { IdList } from '../model/id-list';
import { operatorsOf } from '../model/outline';
import { Kind, type EpicId, type EventId, type OperatorId, type OperatorRecord } from '../protocol';
import type { Recording } from '../model/recording';
import { incremental } from '../model/incremental';

/** When one `action$` lane had a subscriber. */
interface Spans {
  /** The events at which it gained its first subscriber and lost its last, in turn. */
  edges: IdList;
  open: number;
  /** The last ending of a subscription whose Subscribe event is no longer held. */
  openUntil: EventId;
  next: EventId;
}

const spansByLane = incremental(
  () => ({ lanes: new Map<OperatorId, Spans>(), first: 0 }),
  (index, { events }) => {
    if (index.first !== events.first) index.lanes.clear();
    index.first = events.first;
  },
);

function spansOf(recording: Recording, lane: OperatorId): Spans {
  const { events } = recording;
  const { lanes } = spansByLane(recording);
  let spans = lanes.get(lane);
  if (!spans) lanes.set(lane, (spans = { edges: new IdList(), open: 0, openUntil: 0, next: 0 }));
  const ids = recording.eventsOf(lane);
  for (let index = ids.indexFrom(spans.next); index < ids.length; index++) {
    const id = ids.at(index);
    const kind = events.kind(id);
    if (kind === Kind.Subscribe) {
      if (spans.open++ === 0) spans.edges.push(id);
    } else if (kind === Kind.Complete || kind === Kind.Error || kind === Kind.Unsubscribe) {
      const subscription = events.subscription(id);
      if (!events.has(subscription)) spans.openUntil = id;
      else if (events.end(subscription) === id && --spans.open === 0) spans.edges.push(id);
    }
  }
  spans.next = events.next;
  return spans;
}

export interface Listening {
  /** The `action$` lanes that were subscribed to at the time, the epic's outer chain first. */
  lanes: OperatorRecord[];
  /** Why there are none. */
  absence: 'never' | 'not-yet' | 'between' | 'ended' | null;
}

/** Where an epic was listening to `action$` when an action went by. */
export function listeningAt(recording: Recording, epic: EpicId, action: EventId): Listening {
  const running = recording.epics.get(epic)?.status === 'running';
  const all = operatorsOf(recording, epic)
    .filter(({ source }) => source === 'action$')
    .map((lane) => ({ lane, inner: isInInner(recording, lane.id), spans: spansOf(recording, lane.id) }));
  const open = all.filter(({ inner, spans: { edges, openUntil } }) => {
    if (action < openUntil || edges.indexFrom(action) % 2 === 1) return true;
    // An outer chain with no events left subscribed before the oldest one, and has not ended since.
    return running && !inner && edges.length === 0 && openUntil === 0;
  });
  if (open.length > 0) {
    const outerFirst = open.toSorted((a, b) => Number(a.inner) - Number(b.inner));
    return { lanes: outerFirst.map(({ lane }) => lane), absence: null };
  }

  const listenedBefore = all.some(({ spans }) => spans.openUntil > 0 || spans.edges.indexFrom(action) > 0);
  const listensLater = all.some(({ spans: { edges } }) => edges.at(edges.length - 1) > action);
  if (listensLater) return { lanes: [], absence: listenedBefore ? 'between' : 'not-yet' };
  if (!running) return { lanes: [], absence: 'ended' };
  return { lanes: [], absence: all.length > 0 ? 'between' : 'never' };
}
