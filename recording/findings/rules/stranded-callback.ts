import { enclosingSubscriptions, isAppInner, openerOf } from '../../analysis/inners';
import { epicName } from '../../labels/names';
import { chainEndingIn } from '../../model/outline';
import { Ending, Kind, Role, type EventId, type OperatorId } from '../../protocol';
import type { Recording } from '../../model/recording';
import { callbackIn } from '../../analysis/callbacks';
import { lanesUnder, nameOf } from '../../analysis/routes';
import type { Diagnosis, Rule } from '../rule';
import { Tally } from '../tally';
import { getOrAdd } from '../../model/get-or-add';
import { authoredOperator, onAction, operatorPhrase, typeOf } from '../wording';

/** What an inner emits within this of its start announces the work, and is not its result. */
const OPENING_MS = 5;
const MAX_LOOKBACK = 200;

interface Cancellation {
  inner: EventId;
  end: EventId;
  callback: string;
  /** The steps of the inner's chain that a result had passed by then. */
  reached: OperatorId[];
}

export const strandedCallback: Rule = {
  name: 'stranded-callback',
  severity: 'hint',
  watch(recording) {
    const { events } = recording;
    const cancellations = new Tally<Cancellation>();

    function noteEnding(end: EventId): void {
      const inner = events.subscription(end);
      if (events.detail(end) === Ending.Natural || events.detail(inner) !== Role.Inner) return;
      const trigger = events.trigger(inner);
      const callback = callbackIn(recording.valueOf(trigger));
      const last = recording.operators.get(events.operator(inner));
      if (!callback || !last) return;
      const opener = openerOf(recording, inner);
      // A poll that replaces its own request is still at work for the same caller.
      if (events.by(end) === opener && events.trigger(end) === trigger) return;
      const reached = chainEndingIn(recording, last)
        .operators.map(({ id }) => id)
        .filter((lane) => gaveResult(recording, lane, inner, end));
      if (reached.includes(last.id)) return;
      cancellations.add(`${opener} ${reached.length} ${typeOf(recording, trigger)}`, {
        inner,
        end,
        callback,
        reached,
      });
    }

    return {
      on: { [Kind.Unsubscribe]: noteEnding, [Kind.Complete]: noteEnding },
      conclude() {
        const all = cancellations.list().filter(({ inner }) => isAppInner(recording, inner));
        // One cancellation ends an inner and all those inside it: the outermost speaks for them.
        const isNested = ({ inner, end }: Cancellation): boolean =>
          [...enclosingSubscriptions(recording, inner)].some(
            (outer) =>
              isAppInner(recording, outer) &&
              events.by(events.end(outer)) === events.by(end) &&
              events.trigger(outer) === events.trigger(inner),
          );
        const folded = new Map<string, Diagnosis>();
        for (const cancellation of all) {
          if (isNested(cancellation) || isSettled(recording, cancellation)) continue;
          const diagnosis = describe(recording, cancellation);
          getOrAdd(folded, diagnosis.key, () => diagnosis).count += cancellation.count;
        }
        return [...folded.values()];
      },
    };
  },
};

function gaveResult(recording: Recording, operator: OperatorId, inner: EventId, end: EventId): boolean {
  const { events } = recording;
  const lane = recording.eventsOf(operator);
  const last = lane.indexFrom(end);
  for (let index = last - 1; index >= last - MAX_LOOKBACK && lane.at(index) > inner; index--) {
    const event = lane.at(index);
    if (events.kind(event) !== Kind.Next || ![...enclosingSubscriptions(recording, event)].includes(inner))
      continue;
    return (
      events.trigger(event) !== events.trigger(inner) || events.time(event) - events.time(inner) > OPENING_MS
    );
  }
  return false;
}

/** Whether the source shows code that has called back already, or that runs when the inner is cancelled. */
function isSettled(recording: Recording, { inner, end, reached }: Cancellation): boolean {
  const { events } = recording;
  const isTap = (id: OperatorId): boolean => /^(tap|do)$/.test(nameOf(recording, id));
  const under = (operator: OperatorId): OperatorId[] => lanesUnder(recording, operator).map(({ id }) => id);
  const openers = [inner, ...enclosingSubscriptions(recording, inner)]
    .filter((id) => events.detail(id) === Role.Inner)
    .map((id) => openerOf(recording, id));
  const taps = under(openers[0]!).filter(isTap);
  const source = recording.labels.epics.get(recording.epicOf(inner))?.source ?? '';
  return (
    (taps.length > 0 && taps.every((id) => reached.includes(id))) ||
    openers.flatMap(under).some((id) => /^(finalize|finally)$/.test(nameOf(recording, id))) ||
    (!openers.includes(events.by(end)) && under(events.by(end)).some(isTap)) ||
    /\b(unsubscribe|finalize)\s*(:|\([^)]*\)\s*\{)/.test(source)
  );
}

function describe(recording: Recording, { inner, end, callback }: Cancellation): Diagnosis {
  const { events } = recording;
  const epic = recording.epicOf(inner);
  const operator = openerOf(recording, inner);
  const action = events.trigger(inner);
  const type = typeOf(recording, action);
  const by =
    events.detail(end) === Ending.Failure
      ? 'an error'
      : operatorPhrase(recording, authoredOperator(recording, events.by(end)));
  const signal = events.trigger(end);
  const when =
    signal !== action && typeOf(recording, signal) === type
      ? ' when the next one came'
      : onAction(recording, signal);
  return {
    key: `${operator} ${type}`,
    count: 0,
    epic,
    operator,
    action,
    message: `In ${epicName(recording, epic)}, ${by} cancelled the work for ${type}${when}, so whoever passed its ${callback} may wait for ever.`,
    fix: 'Settle the callback in finalize inside the inner stream, or use mergeMap or concatMap so that every call is answered.',
    evidence: [end, action, inner],
  };
}
