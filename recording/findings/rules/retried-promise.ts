import { downstreamOf } from '../../analysis/subscriptions';
import { epicName } from '../../labels/names';
import { Kind, type EventId } from '../../protocol';
import type { Rule } from '../rule';
import { Tally } from '../tally';
import { authoredOperator, onAction, operatorPhrase } from '../wording';

export const retriedPromise: Rule = {
  name: 'retried-promise',
  severity: 'hint',
  watch(recording) {
    const { events, operators } = recording;
    /** For each open subscription after a promise in its chain, the first subscription to that promise. */
    const firstTries = new Map<EventId, EventId>();
    const retries = new Tally<{ retrier: EventId; first: EventId; again: EventId }>();
    const forget = (end: EventId): boolean => firstTries.delete(events.subscription(end));
    return {
      on: {
        [Kind.Subscribe](again) {
          if (!operators.get(events.operator(again))?.promise) return;
          // With `defer` or a flattening operator in between, each try has a chain of its own.
          const chain = downstreamOf(recording, again);
          const retrier = chain.find((id) => firstTries.has(id));
          const first = firstTries.get(retrier ?? 0) ?? 0;
          if (retrier && events.end(first))
            retries.add(`${events.operator(retrier)}`, { retrier, first, again });
          for (const id of chain) if (!firstTries.has(id)) firstTries.set(id, again);
        },
        [Kind.Complete]: forget,
        [Kind.Error]: forget,
        [Kind.Unsubscribe]: forget,
      },
      conclude: () =>
        retries.list().map(({ key, count, retrier, first, again }) => {
          const epic = recording.epicOf(retrier);
          const operator = authoredOperator(recording, events.operator(retrier));
          const action = events.trigger(first);
          return {
            key,
            count,
            epic,
            operator,
            action,
            message:
              `In ${epicName(recording, epic)}, ${operatorPhrase(recording, operator)} subscribed again to the same promise` +
              `${onAction(recording, action)}. A promise runs only once, so nothing was sent again.`,
            fix: 'Make the promise inside defer, so that each try makes a new one: defer(() => api.load()).',
            evidence: [again, events.end(first), first],
          };
        }),
    };
  },
};
