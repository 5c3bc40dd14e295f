import { nameOf, routeOut } from '../../analysis/routes';
import { sayTheSame } from '../../analysis/subjects';
import { innersFrom, isTick, subscriptionsAround } from '../../analysis/subscriptions';
import { epicName, operatorLabel } from '../../labels/names';
import { chainEndingIn } from '../../model/outline';
import type { Recording } from '../../model/recording';
import { Ending, Kind, type EventId, type OperatorId, type Snapshot } from '../../protocol';
import type { Diagnosis, Rule } from '../rule';
import { foldRepeats } from '../tally';
import { authoredOperator, operatorPhrase, typeOf, wordsOf } from '../wording';

/** For one that is still going round with the same results, and for any other. */
const MIN_ROUNDS = 10;
const MIN_ROUNDS_IN_DOUBT = 50;
/** Reducers and a render may come between a result and the next start. */
const MAX_GAP_MS = 30;
/** A slower round is a long poll. An RxJS timer of more than a moment is itself the delay of a poll. */
const MAX_ROUND_MS = 3000;
const MAX_TIMER_MS = 250;
const MAX_HOPS = 6;
const CLOCK_TYPE = /\b(tick\w*|poll\w*|frame|heartbeat|clock|countdown)\b/;
const RESUBSCRIBES = /^(retry|repeat|catch|expand)/;

/** One subscription to a source. */
interface Round {
  start: EventId;
  /** Its first value or its error. */
  result: EventId;
  request: Snapshot | undefined;
}

/** Rounds of one lane that each began as the last one gave its result. */
interface Streak {
  first: Round;
  last: Round;
  rounds: number;
  /** Whether every result, or else every request, was the same. */
  repeats: boolean;
}

export const requestLoop: Rule = {
  name: 'request-loop',
  severity: 'hint',
  watch(recording) {
    const { events, operators } = recording;
    const streaks = new Map<OperatorId, Streak>();
    const longest = new Map<OperatorId, Streak>();
    /** The request that was made last, which a callback may make just before its inner is subscribed. */
    let request = 0;

    function noteResult(event: EventId): void {
      const streak = streaks.get(events.operator(event));
      const last = streak?.last;
      if (last?.start !== events.subscription(event) || last.result) return;
      last.result = event;
      if (
        events.cause(request) &&
        request > events.cause(last.start) &&
        recording.operators.get(events.by(request))?.epic === recording.epicOf(event)
      )
        last.request = recording.valueOf(request);
      const { first } = streak!;
      if (first.request !== undefined && !sayTheSame(first.request, last.request)) streak!.rounds = 0;
      else if (first.request === undefined && first !== last)
        streak!.repeats &&= sayTheSame(resultOf(recording, first), resultOf(recording, last));
    }

    return {
      on: {
        [Kind.Request]: (event) => (request = event),
        [Kind.Subscribe](start) {
          const lane = events.operator(start);
          const source = operators.get(lane)?.source;
          if (source !== 'other' && source !== 'promise') return;
          const round = { start, result: 0, request: undefined };
          const streak = streaks.get(lane);
          if (!streak || streak.rounds === 0 || !startsAgain(recording, streak.last, start)) {
            streaks.set(lane, { first: round, last: round, rounds: 1, repeats: true });
            return;
          }
          streak.last = round;
          if (++streak.rounds === MIN_ROUNDS) longest.set(lane, streak);
        },
        [Kind.Next]: noteResult,
        [Kind.Error]: noteResult,
      },
      conclude() {
        const loops = [...longest.values()].filter((streak) => isEndless(recording, streak));
        // The lanes round a source, such as that of `defer`, go round with it.
        return foldRepeats(loops.map((streak) => describe(recording, streak))).map((loop) => ({
          ...loop,
          count: 1,
        }));
      },
    };
  },
};

/** An error's stack differs from one round to the next. */
function resultOf(recording: Recording, { result }: Round): Snapshot | undefined {
  return recording.events.kind(result) === Kind.Error ? 'error' : recording.valueOf(result);
}

function startsAgain(recording: Recording, last: Round, start: EventId): boolean {
  const { events } = recording;
  const took = events.time(last.result) - events.time(last.start);
  const gap = events.time(start) - events.time(last.result);
  if (
    !last.result ||
    (took <= 0 && events.kind(last.result) !== Kind.Error) ||
    took > MAX_ROUND_MS ||
    gap > Math.max(2, Math.min(MAX_GAP_MS, took / 4))
  )
    return false;
  if (isTick(recording, last.result) && (took > MAX_TIMER_MS || gap > 2)) return false;

  const [before, now] = [innersFrom(recording, last.start)[0], innersFrom(recording, start)[0]];
  // Only `retry`, `repeat` or a restart subscribes again within one inner.
  if (before === now) return true;
  // With no wait at all, a cycle of actions is an `action-loop`.
  if (took <= 0 || !before || !now || events.cause(now) < last.result) return false;
  return (
    sayTheSame(recording.valueOf(events.cause(before)), recording.valueOf(events.cause(now))) &&
    cycleOf(recording, last.start, start) !== null
  );
}

/** The actions that led from one round to the next, oldest first; null if the one did not lead to the other. */
function cycleOf({ events }: Recording, before: EventId, start: EventId): EventId[] | null {
  const cycle: EventId[] = [];
  let action = events.trigger(start);
  for (; action > before && cycle.length < MAX_HOPS; action = events.trigger(action)) {
    if (!events.operator(action)) return null;
    cycle.unshift(action);
  }
  return action > before ? null : cycle;
}

function isEndless(recording: Recording, { first, last, rounds, repeats }: Streak): boolean {
  const { events } = recording;
  const lane = events.operator(last.start);
  const route = routeOut(recording, lane).map(({ id }) => operatorLabel(recording, id));
  const isCounted = route.some(({ text }) => /^(retry|repeat)\([\dA-Z_]+\)$/.test(text));
  const isClock =
    isTick(recording, first.result) &&
    (route.some(({ internal }) => internal) ||
      CLOCK_TYPE.test(wordsOf(typeOf(recording, events.trigger(last.start)))));
  if (isCounted || isClock) return false;
  const end = events.end(last.start);
  const wasStopped = !last.result || events.detail(end) === Ending.CutShort;
  return repeats
    ? rounds >= (wasStopped ? MIN_ROUNDS : MIN_ROUNDS_IN_DOUBT * 2)
    : wasStopped && rounds >= MIN_ROUNDS_IN_DOUBT;
}

function describe(recording: Recording, { first, last, rounds }: Streak): Diagnosis {
  const { events } = recording;
  const epic = recording.epicOf(last.start);
  const around = [last.start, ...subscriptionsAround(recording, last.start)];
  const failed = [first.start, ...subscriptionsAround(recording, first.start)].some(
    (id) => events.kind(events.end(id)) === Kind.Error,
  );
  const action = events.trigger(last.start);
  const opener = recording.operators.get(
    events.operator(events.subscription(innersFrom(recording, last.start)[0] ?? 0)),
  );
  const followsState = opener && chainEndingIn(recording, opener).operators[0]!.source === 'state$';
  const resubscriber = around
    .map((id) => events.operator(id))
    .find(
      (id) =>
        RESUBSCRIBES.test(nameOf(recording, id)) && (failed || !/^(retry|catch)/.test(nameOf(recording, id))),
    );
  const type = typeOf(recording, action);

  let [operator, route, fix] = [opener?.id ?? 0, '', ''];
  if (action > first.start && followsState) {
    route = `${type} changes the state, and the epic follows state$`;
    fix =
      'Select the part that the work depends on, and follow it with distinctUntilChanged. A selector that builds a new object needs a comparison of its own.';
  } else if (action > first.start) {
    route = `it leads to ${type}, which the epic takes`;
    fix = `Give the result a type of its own, so that it does not lead back to ${type}. For a poll, add a delay.`;
  } else {
    operator = resubscriber ?? operator;
    const name = resubscriber ? operatorPhrase(recording, resubscriber) : 'a restart of the epic';
    route = `${name} subscribes again with no delay`;
    fix = name.startsWith('re')
      ? `Give it a limit and a delay: ${failed ? 'retry' : 'repeat'}({ count: 3, delay: 1000 }).`
      : 'Catch the error inside the inner stream and emit a failure action, or wait before subscribing again.';
  }
  return {
    key: `${epic}`,
    epic,
    operator: authoredOperator(recording, operator),
    action,
    message: `In ${epicName(recording, epic)}, each ${failed ? 'error' : 'result'} at once starts the same work again, ${rounds.toLocaleString('en')} times so far: ${route}.`,
    fix,
    count: 1,
    evidence: [last.start, first.result, first.start],
  };
}
