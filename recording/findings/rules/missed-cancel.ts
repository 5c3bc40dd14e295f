import { openerOf, opensAppInners } from '../../analysis/inners';
import { epicName } from '../../labels/names';
import { Ending, Fate, Kind, Role, type EventId, type OperatorId } from '../../protocol';
import type { Recording } from '../../model/recording';
import { causesOf, isInInner, nameOf } from '../../analysis/routes';
import { LateListeners, waitOf, type Miss } from '../late-listeners';
import { signalledOperator } from '../../analysis/listeners';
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
        isInInner(recording, operator)
      );
    }

    /** A cancel that the trigger itself led to is meant for the work before it. */
    const clearsTheWay = ({ action, subscription }: Miss): boolean =>
      events.trigger(action) !== 0 && events.trigger(action) === events.trigger(subscription);

    return {
      on: {
        ...late.on,
        [Kind.Complete](event) {
          if (events.detail(event) === Ending.CutShort) cancellers.add(events.by(event));
        },
      },
      conclude: () =>
        late.misses(cancelsAnInner, clearsTheWay).map(({ listener, type, action, subscription, count }) => {
          const epic = recording.epicOf(subscription);
          const operator = signalledOperator(recording, listener);
          const trigger = events.trigger(subscription);
          const wait =
            waitOf(recording, subscription, Fate.Held, Fate.Queued) || timerBefore(recording, subscription);
          const isFate = events.kind(wait) === Kind.Fate;
          const holder = operatorPhrase(
            recording,
            authoredOperator(recording, isFate ? events.operator(wait) : openerOf(recording, wait)),
          );
          const isQueued = isFate && events.detail(wait) === Fate.Queued;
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

/** `delay` keeps no value of its own: it opens an inner with a timer. */
function timerBefore(recording: Recording, subscription: EventId): EventId {
  const { events } = recording;
  const isTimer = (event: EventId): boolean =>
    events.kind(event) === Kind.Subscribe &&
    events.detail(event) === Role.Inner &&
    !opensAppInners(recording, openerOf(recording, event));
  return causesOf(recording, subscription).find(isTimer) ?? 0;
}
