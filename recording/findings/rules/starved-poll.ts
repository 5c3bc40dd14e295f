import { isAppInner, openerOf } from '../../analysis/inners';
import { causesOf } from '../../analysis/routes';
import { isTick } from '../../analysis/subscriptions';
import { epicName } from '../../labels/names';
import type { Recording } from '../../model/recording';
import { Ending, Kind, Role, type EventId, type OperatorId } from '../../protocol';
import type { Diagnosis, Rule } from '../rule';
import { counted, operatorPhrase } from '../wording';

const MIN_CANCELLED = 3;

/** Inners of one operator that the same clock has cancelled one after another. */
interface Streak {
  /** The clock's Subscribe event. */
  clock: EventId;
  lastEnd: EventId;
  count: number;
}

export const starvedPoll: Rule = {
  name: 'starved-poll',
  severity: 'hint',
  watch(recording) {
    const { events } = recording;
    /** By the operator's subscription. */
    const streaks = new Map<EventId, Streak>();
    const starved = new Map<OperatorId, Streak>();
    const answered = new Set<EventId>();

    function noteEnding(end: EventId): void {
      const inner = events.subscription(end);
      streaks.delete(inner);
      if (events.detail(inner) !== Role.Inner) return;
      const [owner, opener] = [events.subscription(inner), openerOf(recording, inner)];
      const isReplaced = events.detail(end) === Ending.CutShort && events.by(end) === opener;
      const clock = !answered.delete(inner) && isReplaced ? clockBehind(recording, end) : 0;
      const earlier = streaks.get(owner);
      if (!clock) return void streaks.delete(owner);
      const streak = { clock, lastEnd: end, count: earlier?.clock === clock ? earlier.count + 1 : 1 };
      streaks.set(owner, streak);
      if (streak.count >= MIN_CANCELLED) starved.set(opener, streak);
    }

    return {
      on: {
        [Kind.Next](next) {
          const inner = events.subscription(next);
          // What an inner emits as it starts announces its work, and is no answer.
          if (events.detail(inner) === Role.Inner && events.time(next) > events.time(inner) + 2)
            answered.add(inner);
        },
        [Kind.Complete]: noteEnding,
        [Kind.Error]: noteEnding,
        [Kind.Unsubscribe]: noteEnding,
      },
      conclude: () =>
        [...starved]
          .filter(([, { lastEnd }]) => isAppInner(recording, events.subscription(lastEnd)))
          .map(([operator, streak]) => describe(recording, operator, streak)),
    };
  },
};

/** The subscription to the RxJS timer whose tick led to an event, at once or through an epic's action; else 0. */
function clockBehind(recording: Recording, event: EventId): EventId {
  const { events } = recording;
  const causes = [event, events.trigger(event)].flatMap((from) => causesOf(recording, from));
  const tick = causes.find((id) => isTick(recording, id) && events.time(event) - events.time(id) < 50);
  return tick ? events.subscription(tick) : 0;
}

function describe(recording: Recording, operator: OperatorId, { clock, lastEnd, count }: Streak): Diagnosis {
  const { events } = recording;
  const inner = events.subscription(lastEnd);
  const epic = recording.epicOf(inner);
  const name = operatorPhrase(recording, operator);
  const period = events.time(lastEnd) - events.time(inner);
  return {
    key: `${operator}`,
    epic,
    operator,
    action: events.trigger(inner),
    message: `In ${epicName(recording, epic)}, a timer makes ${name} cancel each request after ${period.toLocaleString('en')} ms, before it answers: ${counted(count, 'request')} in a row so far.`,
    fix: `Use exhaustMap in place of ${name}, so that a tick is skipped while a request runs. Or wait after each answer, with repeat({ delay }).`,
    count: 1,
    evidence: [lastEnd, inner, clock],
  };
}
