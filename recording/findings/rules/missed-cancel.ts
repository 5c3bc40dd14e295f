import { epicName } from '../../labels/names';
import { Ending, Fate, Kind, Role, type EventId, type OperatorId } from '../../protocol';
import { nameOf, routeOut, signalledOperator } from '../lanes';
import { LateListeners, waitOf } from '../late-listeners';
import type { Rule } from '../rule';
import { authoredOperator, operatorPhrase, typeOf } from '../wording';

export const missedCancel: Rule = {
  name: 'missed-cancel',
  severity: 'hint',
  watch(recording, intake) {
    const { events } = recording;
    const late = new LateListeners(recording, intake);
    /** Known by what they did, for when there are no labels. */
    const cancellers = new Set<OperatorId>();

    function cancelsAnInner(listener: OperatorId): boolean {
      const operator = signalledOperator(recording, listener);
      return (
        (cancellers.has(operator) || nameOf(recording, operator) === 'takeUntil') &&
        routeOut(recording, operator).some(({ role }) => role === Role.Inner)
      );
    }

    return {
      on: {
        ...late.on,
        [Kind.Complete](event: EventId) {
          if (events.detail(event) === Ending.CutShort) cancellers.add(events.by(event));
        },
      },
      conclude: () =>
        late.misses(cancelsAnInner).map(({ listener, type, action, subscription, count }) => {
          const epic = recording.epicOf(subscription);
          const operator = signalledOperator(recording, listener);
          const trigger = events.trigger(subscription);
          const wait = waitOf(recording, subscription, Fate.Held, Fate.Queued);
          const holder = operatorPhrase(recording, authoredOperator(recording, events.operator(wait)));
          const isQueued = events.detail(wait) === Fate.Queued;
          const where = wait ? `${isQueued ? 'queued in' : 'held by'} ${holder}` : 'in an earlier step';
          return {
            key: `${listener} ${type}`,
            count,
            epic,
            operator,
            action,
            message:
              `In ${epicName(recording, epic)}, ${type} came while ${typeOf(recording, trigger) || 'the value'} was still ` +
              `${where}, so takeUntil was not listening yet and the work went ahead.`,
            fix: isQueued
              ? `To drop the queue too, put takeUntil after ${holder} and follow it with repeat().`
              : 'Move the wait into the inner stream, ahead of takeUntil: switchMap(() => timer(ms).pipe(switchMap(work), takeUntil(cancel$))).',
            evidence: [action, wait, subscription, trigger],
          };
        }),
    };
  },
};
