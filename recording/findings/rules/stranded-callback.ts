import { isAppInner, openerOf } from '../../inners';
import { epicName } from '../../labels/names';
import { Ending, Kind, Role, type EventId, type OperatorId } from '../../protocol';
import type { Recording } from '../../recording';
import { callbackIn } from '../callbacks';
import { lanesUnder, nameOf } from '../lanes';
import type { Rule } from '../rule';
import { Tally } from '../tally';
import { authoredOperator, onAction, operatorPhrase, typeOf } from '../wording';

/** What an inner emits within this of its start announces the work, and is not its result. */
const OPENING_MS = 5;
const MAX_LOOKBACK = 200;

export const strandedCallback: Rule = {
  name: 'stranded-callback',
  severity: 'hint',
  watch(recording) {
    const { events } = recording;
    const stranded = new Tally<{ inner: EventId; end: EventId; callback: string }>();

    function noteEnding(end: EventId): void {
      const inner = events.subscription(end);
      if (events.detail(end) === Ending.Natural || events.detail(inner) !== Role.Inner) return;
      const trigger = events.trigger(inner);
      const callback = callbackIn(recording.valueOf(trigger));
      if (!callback || hasAnswered(recording, inner, end)) return;
      const opener = openerOf(recording, inner);
      // A poll that replaces its own request is still at work for the same caller.
      if (events.by(end) === opener && events.trigger(end) === trigger) return;
      stranded.add(`${opener} ${typeOf(recording, trigger)}`, { inner, end, callback });
    }

    return {
      on: { [Kind.Unsubscribe]: noteEnding, [Kind.Complete]: noteEnding },
      conclude() {
        const found = stranded.list().filter(({ inner }) => isAppInner(recording, inner));
        // One cancellation ends an inner and all those inside it: the outermost speaks for them.
        const isOutermost = ({ inner }: (typeof found)[number]): boolean =>
          !found.some(
            (other) =>
              other.inner < inner &&
              events.trigger(other.inner) === events.trigger(inner) &&
              recording.epicOf(other.inner) === recording.epicOf(inner),
          );
        return found
          .filter(
            (entry) => isOutermost(entry) && !settlesOnCancel(recording, entry.inner, events.by(entry.end)),
          )
          .map(({ key, count, inner, end, callback }) => {
            const epic = recording.epicOf(inner);
            const action = events.trigger(inner);
            const canceller = authoredOperator(recording, events.by(end));
            const by =
              events.detail(end) === Ending.Failure ? 'an error' : operatorPhrase(recording, canceller);
            return {
              key,
              count,
              epic,
              operator: openerOf(recording, inner),
              action,
              message:
                `In ${epicName(recording, epic)}, ${by} cancelled the work for ${typeOf(recording, action)}` +
                `${onAction(recording, events.trigger(end))}, so whoever passed its ${callback} may wait for ever.`,
              fix: 'Settle the callback in finalize inside the inner stream, or use mergeMap or concatMap so that every call is answered.',
              evidence: [end, action, inner],
            };
          });
      },
    };
  },
};

/** Whether the inner gave a result before it ended, in which case the caller has most likely heard. */
function hasAnswered(recording: Recording, inner: EventId, end: EventId): boolean {
  const { events } = recording;
  const lane = recording.eventsOf(events.operator(inner));
  const last = lane.indexFrom(end);
  for (let index = last - 1; index >= last - MAX_LOOKBACK && lane.at(index) > inner; index--) {
    const event = lane.at(index);
    if (events.kind(event) !== Kind.Next || events.subscription(event) !== inner) continue;
    return (
      events.trigger(event) !== events.trigger(inner) || events.time(event) - events.time(inner) > OPENING_MS
    );
  }
  return false;
}

/** Whether the source shows code that runs when the inner is cancelled. */
function settlesOnCancel(recording: Recording, inner: EventId, canceller: OperatorId): boolean {
  const opener = openerOf(recording, inner);
  const around = [opener];
  for (let id = recording.events.subscription(inner); id; id = recording.events.subscription(id)) {
    if (recording.events.detail(id) === Role.Inner) around.push(openerOf(recording, id));
  }
  const has = (operator: OperatorId, name: RegExp): boolean =>
    lanesUnder(recording, operator).some(({ id }) => name.test(nameOf(recording, id)));
  const source = recording.labels.epics.get(recording.epicOf(inner))?.source ?? '';
  return (
    around.some((operator) => has(operator, /^(finalize|finally)$/)) ||
    (canceller !== opener && has(canceller, /^(tap|do)$/)) ||
    /\b(unsubscribe|finalize)\s*(:|\([^)]*\)\s*\{)/.test(source)
  );
}
