import { enclosingSubscriptions, isAppInner, openerOf } from '../analysis/inners';
import { operatorLabel } from '../labels/names';
import { Kind, TimerStep, type EpicId, type EventId, type Milliseconds, type OperatorId } from '../protocol';
import type { Recording } from '../model/recording';
import { describeRequest, type EpicRequest } from '../analysis/requests';
import { incremental } from '../model/incremental';
import { wholeOf } from '../analysis/nested-inners';

/** A timer that is this late, by the recording's newest event, was cleared: RxJS does not say when it clears one. */
const LATEST_TIMER: Milliseconds = 1000;

/** Something that has started and not ended. */
export type OpenWork = {
  /** The event with which it started. */
  start: EventId;
  epic: EpicId;
  /** 0 with no action behind it. */
  trigger: EventId;
} & (
  | { kind: 'inner'; operator: OperatorId }
  | { kind: 'request'; request: EpicRequest }
  | { kind: 'timer'; operator: OperatorId; subscription: EventId; due: Milliseconds }
);

/** By subscription, the Set event of its timer. An operator has one at a time, and clears it to set another. */
const timersOf = incremental(
  () => new Map<EventId, EventId>(),
  (timers, { events }, from) => {
    for (let id = from; id < events.next; id++) {
      const subscription = events.subscription(id);
      if (events.kind(id) !== Kind.Timer) {
        if (timers.size > 0 && events.end(subscription) === id) timers.delete(subscription);
      } else if (events.detail(id) === TimerStep.Set) {
        timers.set(subscription, id);
      } else if (timers.get(subscription) === events.cause(id)) {
        timers.delete(subscription);
      }
    }
  },
);

/** `delay` and `throttleTime` leave their timers to streams of RxJS's own, which have no name in the app's source. */
function ownerOf(recording: Recording, timer: EventId): EventId {
  const { events, operators } = recording;
  for (const subscription of enclosingSubscriptions(recording, timer)) {
    const operator = events.operator(subscription);
    const isAppsOwn = operators.get(operator)?.site !== 0 || isAppInner(recording, subscription);
    if (isAppsOwn && !operatorLabel(recording, operator).internal) return subscription;
  }
  return events.subscription(timer);
}

/** `timeout({ first })` clears its timer at the first value, and sets no other. */
function isSatisfiedTimeout(recording: Recording, timer: EventId): boolean {
  const { events } = recording;
  if (!operatorLabel(recording, events.by(timer)).name.startsWith('timeout')) return false;
  const lane = recording.eventsOf(events.by(timer));
  for (let index = lane.indexFrom(timer); index < lane.length; index++) {
    const id = lane.at(index);
    if (events.kind(id) === Kind.Next && events.subscription(id) === events.subscription(timer)) return true;
  }
  return false;
}

function openTimers(recording: Recording): OpenWork[] {
  const { events } = recording;
  const newest = events.time(events.next - 1);
  return [...timersOf(recording).values()].flatMap((timer): OpenWork[] => {
    const due = events.time(timer) + Number(recording.valueOf(timer));
    const isPending =
      events.has(timer) && !events.end(events.subscription(timer)) && due > newest - LATEST_TIMER;
    if (!isPending || isSatisfiedTimeout(recording, timer)) return [];
    const subscription = ownerOf(recording, timer);
    const operator = events.operator(subscription) || events.by(timer);
    // An `interval` sets a new timer at each tick, and has been open since it was subscribed to.
    const isSource = recording.operators.get(operator)?.source !== undefined && events.has(subscription);
    const start = isSource ? subscription : timer;
    const epic = recording.operators.get(operator)?.epic ?? 0;
    return [
      {
        kind: 'timer',
        start,
        epic,
        trigger: events.trigger(events.subscription(timer)),
        operator,
        subscription,
        due,
      },
    ];
  });
}

function openInners(recording: Recording): OpenWork[] {
  const open: OpenWork[] = [];
  for (const inner of recording.inners) {
    if (recording.events.end(inner) || !isAppInner(recording, inner) || wholeOf(recording, inner)) continue;
    open.push({
      kind: 'inner',
      start: inner,
      epic: recording.epicOf(inner),
      trigger: recording.events.trigger(inner),
      operator: openerOf(recording, inner),
    });
  }
  return open;
}

/** Each is read again until it has ended, and never after. */
const unendedRequests = incremental(
  () => new Set<EventId>(),
  (unended, { requests }, from) => {
    for (let place = requests.indexFrom(from); place < requests.length; place++)
      unended.add(requests.at(place));
  },
);

function openRequests(recording: Recording): OpenWork[] {
  const unended = unendedRequests(recording);
  return [...unended].flatMap((start): OpenWork[] => {
    const request = describeRequest(recording, start);
    if (recording.events.has(start) && !request.end) {
      return [{ kind: 'request', start, epic: request.epic, trigger: request.trigger, request }];
    }
    unended.delete(start);
    return [];
  });
}

/** The inners that run, the requests and sockets that have not ended and the RxJS timers that are set, oldest first. */
export function stillOpenIn(recording: Recording): OpenWork[] {
  return [...openInners(recording), ...openRequests(recording), ...openTimers(recording)].toSorted(
    (a, b) => a.start - b.start,
  );
}
