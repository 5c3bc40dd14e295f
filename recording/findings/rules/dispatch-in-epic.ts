import { isGuess } from '../../analysis/causes';
import { epicName } from '../../labels/names';
import { Kind, Origin, type EventId } from '../../protocol';
import { callbackIn } from '../../analysis/callbacks';
import type { Rule } from '../rule';
import { Tally } from '../tally';
import { authoredOperator, onAction, operatorPhrase, typeOf } from '../wording';

export const dispatchInEpic: Rule = {
  name: 'dispatch-in-epic',
  severity: 'hint',
  watch(recording) {
    const { events } = recording;
    const dispatches = new Tally<{ action: EventId }>();
    return {
      on: {
        [Kind.Action](action) {
          if (events.detail(action) !== Origin.Dispatched) return;
          // What a callback from the trigger dispatches is its owner's business.
          if (callbackIn(recording.valueOf(events.trigger(action)))) return;
          dispatches.add(
            `${recording.epicOf(action)} ${events.operator(action)} ${typeOf(recording, action)}`,
            { action },
          );
        },
      },
      conclude: () =>
        dispatches.list().map(({ key, count, action }) => {
          const epic = recording.epicOf(action);
          const operator = authoredOperator(recording, events.operator(action));
          const type = typeOf(recording, action);
          const place = operator ? ` in ${operatorPhrase(recording, operator)}` : '';
          const occasion = isGuess(recording, action) ? '' : onAction(recording, events.trigger(action));
          return {
            key,
            count,
            epic,
            operator,
            action,
            message:
              `${epicName(recording, epic)} calls store.dispatch with ${type}${place}` +
              `${occasion}, so that action bypasses the rest of its stream.`,
            fix: `Emit ${type} instead: return it from map, or from mergeMap along with the other actions.`,
            evidence: [action, events.cause(action), events.trigger(action)],
          };
        }),
    };
  },
};
