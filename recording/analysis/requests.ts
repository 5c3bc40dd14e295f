import { triggerIsGuess } from './causes';
import { enclosingInner, enclosingSubscriptions, isAppInner, statusOf } from './inners';
import { Kind, RequestStep, Role, SOCKET_METHOD, type EpicId, type EventId } from '../protocol';
import { incremental } from '../model/incremental';
import type { Recording } from '../model/recording';
import { propertyOf } from '../model/snapshots';

/** A poll that calls itself nests without end, and only the nearest inners are of interest. */
const MAX_NESTING = 64;
/** An inner that repeats has made many requests, of which the newest led to its value. */
const MOST_BEHIND_A_STEP = 3;

/** `answered` covers every HTTP status, and a socket that has opened. */
export type RequestOutcome = 'pending' | 'answered' | 'failed' | 'aborted';

/** A `fetch`, an XMLHttpRequest or a WebSocket that an epic started. */
export interface EpicRequest {
  /** Its Request event. */
  id: EventId;
  epic: EpicId;
  /** The innermost of the app's inners that it belongs to; 0 in an epic's outer chain. */
  inner: EventId;
  trigger: EventId;
  guess: boolean;
  method: string;
  url: string;
  isSocket: boolean;
  outcome: RequestOutcome;
  status: number | null;
  /** The Progress event that ended it, which for a socket is not its answer. 0 while it goes on. */
  end: EventId;
  /** It is pending only as far as is known, since nothing waits for its promise. */
  isUnawaited: boolean;
}

export function describeRequest(recording: Recording, id: EventId): EpicRequest {
  const { events } = recording;
  const value = recording.valueOf(id);
  const [epic, method, url] = ['epic', 'method', 'url'].map((key) => propertyOf(value, key));
  const isSocket = method === SOCKET_METHOD;
  const steps = events.effects(id).filter((step) => events.kind(step) === Kind.Progress);
  const [first = 0, second = 0] = steps.filter((step) => events.detail(step) < RequestStep.Unawaited);
  const outcome = first ? outcomeOf(events.detail(first)) : 'pending';
  const status = outcome === 'answered' ? recording.valueOf(first) : null;
  return {
    id,
    epic: typeof epic === 'number' && recording.epics.has(epic) ? epic : 0,
    inner: innerMadeWith(recording, id) || enclosingInner(recording, id),
    trigger: events.trigger(id),
    guess: events.detail(id) === 1 || triggerIsGuess(recording, id),
    method: typeof method === 'string' ? method : '',
    url: typeof url === 'string' ? url : '',
    isSocket,
    outcome,
    status: typeof status === 'number' && status > 0 ? status : null,
    end: isSocket && outcome === 'answered' ? second : first,
    isUnawaited: !first && steps.length > 0,
  };
}

/** A socket that closes before it has opened, and not at the app's wish, has failed. */
function outcomeOf(step: number): RequestOutcome {
  if (step === RequestStep.Answered) return 'answered';
  return step === RequestStep.Aborted ? 'aborted' : 'failed';
}

/** In `switchMap(() => fetch(url))` the request comes before its inner. They share an operator and a value. */
function innerMadeWith(recording: Recording, request: EventId): EventId {
  return siblingsOf(recording, request).find((id) => isAppInner(recording, id)) ?? 0;
}

function siblingsOf({ events }: Recording, event: EventId): EventId[] {
  return events
    .effects(events.cause(event))
    .filter((id) => events.subscription(id) === events.subscription(event));
}

/** Requests by their trigger, by the source that made them, and by each inner that was open round them. */
const requestIndex = incremental(
  () => ({ lists: new Map<EventId, EventId[]>(), first: 0 }),
  (index, recording, from) => {
    const { lists } = index;
    const { events, requests } = recording;
    if (index.first !== events.first) {
      index.first = events.first;
      for (const key of lists.keys()) if (key < events.first) lists.delete(key);
    }
    const add = (key: EventId, request: EventId): void => {
      if (!lists.get(key)?.push(request)) lists.set(key, [request]);
    };
    for (let place = requests.indexFrom(from); place < requests.length; place++) {
      const request = requests.at(place);
      if (events.has(events.trigger(request))) add(events.trigger(request), request);
      let depth = 0;
      for (const id of enclosingSubscriptions(recording, request)) {
        const isSource = depth === 0 && recording.operators.get(events.operator(id))?.source !== undefined;
        if (isSource || events.detail(id) === Role.Inner) add(id, request);
        if (++depth === MAX_NESTING) break;
      }
    }
  },
);

/** The Request events of an inner, at any depth, or of a subscription to a source. Oldest first. */
export function requestsIn(recording: Recording, inner: EventId): EventId[] {
  const { events, requests } = recording;
  if (requests.length === 0) return [];
  const own = siblingsOf(recording, inner).filter((id) => events.kind(id) === Kind.Request);
  const inside = requestIndex(recording).lists.get(inner) ?? [];
  return own.length > 0 ? [...own, ...inside].toSorted((a, b) => a - b) : inside;
}

/** The Request events that have this action as their trigger, oldest first. */
export function requestsAfter(recording: Recording, action: EventId): EventId[] {
  return requestIndex(recording).lists.get(action) ?? [];
}

/**
 * The requests that were waited for on the way along `path`, which holds the events from a trigger or a source on.
 * Each is listed under the first event that came after it.
 */
export function requestsAlong(recording: Recording, path: EventId[]): Map<EventId, EventId[]> {
  const { events } = recording;
  const last = path.at(-1) ?? 0;
  const under = new Map<EventId, EventId[]>();
  for (const [index, event] of path.entries()) {
    const isInner = events.kind(event) === Kind.Subscribe;
    if (!isInner && (index > 0 || events.trigger(event))) continue;
    const earlier = requestsIn(recording, isInner ? event : events.subscription(event)).filter(
      (id) => id < last,
    );
    for (const id of earlier.slice(-MOST_BEHIND_A_STEP)) {
      if (describeRequest(recording, id).inner !== (isInner ? event : 0)) continue;
      const result = path.find((other) => other > id && events.kind(other) !== Kind.Subscribe);
      if (result) under.set(result, [...(under.get(result) ?? []), id]);
    }
  }
  return under;
}

/** An epic's newest Request events, newest first. */
export function latestRequestsOf(recording: Recording, epic: EpicId, limit: number): EventId[] {
  const { requests } = recording;
  const found: EventId[] = [];
  for (let place = requests.length - 1; place >= 0 && found.length < limit; place--) {
    if (propertyOf(recording.valueOf(requests.at(place)), 'epic') === epic) found.push(requests.at(place));
  }
  return found;
}

/** Whether its inner was cancelled while it was under way, and nothing stopped it. */
export function ranOn(recording: Recording, { inner, end, outcome, isSocket }: EpicRequest): boolean {
  const { events } = recording;
  if (!inner || statusOf(recording, inner) !== 'cancelled' || (end && end < events.end(inner))) return false;
  const wasStopped = isSocket ? end && events.detail(end) === RequestStep.Aborted : outcome === 'aborted';
  return !wasStopped;
}

/** The request that a Request or Progress event is about, if `GET /api/users/4 503` holds `lowerCaseText`. */
export function requestFoundBy(
  recording: Recording,
  event: EventId,
  lowerCaseText: string,
): EpicRequest | null {
  const { events } = recording;
  const id = events.kind(event) === Kind.Progress ? events.cause(event) : event;
  if (events.kind(id) !== Kind.Request) return null;
  const request = describeRequest(recording, id);
  const { method, url, status, outcome } = request;
  // What is found stays found, so `pending` is left out.
  const result = outcome === 'pending' ? '' : (status ?? outcome);
  const holds = (address: string): boolean =>
    `${method} ${address} ${result}`.toLowerCase().includes(lowerCaseText);
  return holds(url) || holds(pathOf(url)) ? request : null;
}

/** A URL without its scheme and host. */
export function pathOf(url: string): string {
  return url.replace(/^([a-z][\w+.-]*:)?\/\/[^/?]*(?=\/.)/i, '');
}
