import { fateOf } from '../../analysis/fates';
import type { Intake } from '../../analysis/intake';
import { isAppInner, openerOf } from '../../analysis/inners';
import { describeRequest, requestsIn } from '../../analysis/requests';
import { servesGroup } from '../../analysis/routes';
import { changesIn, stateAfter } from '../../analysis/state-changes';
import { differingIdentifiers, otherKeys, textsOf } from '../../analysis/subjects';
import { innersFrom } from '../../analysis/subscriptions';
import { epicName } from '../../labels/names';
import type { Recording } from '../../model/recording';
import { childrenOf, propertyOf } from '../../model/snapshots';
import {
  Ending,
  Fate,
  Kind,
  Role,
  type EventId,
  type OperatorId,
  type Snapshot,
  type StateChange,
} from '../../protocol';
import { outcomeOf } from '../outcomes';
import { Recent } from '../recent';
import type { Diagnosis, Rule } from '../rule';
import { foldRepeats } from '../tally';
import { authoredOperator, operatorPhrase, typeOf, wordsOf } from '../wording';

const WRITES =
  /\b(save|update|delete|remove|create|add|post|put|patch|write|submit|send|upload|like|toggle|mark)\b/;
const ONE_OFF_WRITES = /\b(delete|remove|create|add|post|send|upload|like|toggle|mark)\b/;
/** Actions that only say what to look at. */
const VIEWS = /\b(filters?|query|search|sort|page|selection|selected|tab|route|location|text|input|term)\b/;
const CANCELS = /\b(cancel\w*|abort\w*|stop\w*|close\w*|remove\w*|unsubscribe\w*)\b/;
const MAX_RETRIES_SEARCHED = 200;

/** The work for one action was dropped for another's sake. */
interface Drop {
  /** The inner's ending, or the Fate of the value that was held. */
  event: EventId;
  lost: EventId;
  winner: EventId;
  inner: EventId;
}

export const cancelledOtherKey: Rule = {
  name: 'cancelled-other-key',
  severity: 'hint',
  watch(recording, intake) {
    const { events } = recording;
    const cancelled = new Recent();
    const superseded = new Recent();
    const lastHeld = new Map<EventId, EventId>();
    const differ = (a: EventId, b: EventId): boolean =>
      a !== b && otherKeys(recording.valueOf(a), recording.valueOf(b)).length > 0;

    function noteEnding(end: EventId): void {
      const inner = events.subscription(end);
      lastHeld.delete(inner);
      const isCancelled = events.detail(end) === Ending.CutShort && events.detail(inner) === Role.Inner;
      if (isCancelled && differ(events.trigger(inner), events.trigger(end)))
        cancelled.add(events.by(end), end);
    }

    return {
      on: {
        [Kind.Complete]: noteEnding,
        [Kind.Unsubscribe]: noteEnding,
        [Kind.Next]: (next) => lastHeld.delete(events.subscription(next)),
        [Kind.Fate](fate) {
          if (events.detail(fate) !== Fate.Held) return;
          const earlier = lastHeld.get(events.subscription(fate));
          lastHeld.set(events.subscription(fate), fate);
          if (earlier && differ(events.trigger(earlier), events.trigger(fate)))
            superseded.add(events.operator(fate), earlier);
        },
      },
      conclude() {
        const drops: Drop[] = [
          ...cancelled
            .eventsOf(() => true)
            .map((event) => ({ event, inner: events.subscription(event), winner: events.trigger(event) }))
            .filter(({ inner }) => isAppInner(recording, inner))
            .map((drop) => ({ ...drop, lost: events.trigger(drop.inner) })),
          ...superseded
            .eventsOf(() => true)
            .map((event) => ({ event, ...fateOf(recording, event) }))
            .filter(({ fate }) => fate === 'superseded')
            .map(({ event, until }) => ({
              event,
              inner: 0,
              lost: events.trigger(event),
              winner: events.trigger(until),
            })),
        ];
        // In a run of drops only the last winner gets a result, and that shows how all of them would be kept.
        const keyed = new Set(
          drops
            .filter((drop) => keepsResultsByKey(recording, drop))
            .map((drop) => dropperOf(recording, drop)),
        );
        const harmful = drops.filter(
          (drop) =>
            isLoss(recording, drop, keyed.has(dropperOf(recording, drop))) &&
            !wasAskedAgain(recording, intake, drop),
        );
        const once = harmful.filter(
          ({ lost }, index) => harmful.findIndex((other) => other.lost === lost) === index,
        );
        return foldRepeats(once.map((drop) => describe(recording, drop)));
      },
    };
  },
};

function keysOf(recording: Recording, a: EventId, b: EventId): string[] {
  return otherKeys(recording.valueOf(a), recording.valueOf(b));
}

function dropperOf({ events }: Recording, { event, inner }: Drop): OperatorId {
  return inner ? events.by(event) : events.operator(event);
}

function changesBy(recording: Recording, action: EventId): StateChange[] {
  return changesIn(recording, stateAfter(recording, action));
}

function resultsOf(recording: Recording, { event }: Drop, action: EventId): EventId[] {
  return outcomeOf(recording, action).outputs.filter(
    (output) => recording.epicOf(output) === recording.epicOf(event),
  );
}

function keepsResultsByKey(recording: Recording, drop: Drop): boolean {
  const keys = keysOf(recording, drop.winner, drop.lost);
  return resultsOf(recording, drop, drop.winner).some((result) =>
    changesBy(recording, result).some((change) => isEntryFor(change, keys)),
  );
}

function isLoss(recording: Recording, drop: Drop, isKeyed: boolean): boolean {
  const { event, lost, winner, inner } = drop;
  const { events } = recording;
  if (innersFrom(recording, events.subscription(event)).some((id) => servesGroup(recording, id)))
    return false;
  const isSwitch =
    !inner ||
    typeOf(recording, lost) === typeOf(recording, winner) ||
    events.by(event) === openerOf(recording, inner);
  // A cancel that names a key is meant for that key.
  if (!isSwitch) return CANCELS.test(wordsOf(typeOf(recording, winner)));
  // A stream that has answered and goes on, as a poll does, is meant to be replaced.
  if (inner && resultsOf(recording, drop, lost).some((output) => events.time(output) > events.time(inner)))
    return false;
  if (isWrite(recording, drop)) return true;
  if (!hasIdentifier(recording, drop) && VIEWS.test(wordsOf(typeOf(recording, lost)))) return false;

  const [lostKeys, winnerKeys] = [keysOf(recording, lost, winner), keysOf(recording, winner, lost)];
  const movesSelection = changesBy(recording, winner).some(
    ({ before, after }) => names(before, lostKeys) && names(after, winnerKeys),
  );
  return (
    changesBy(recording, lost).some((change) => isEntryFor(change, lostKeys)) || (isKeyed && !movesSelection)
  );
}

/** False where only a bare payload differs. */
function hasIdentifier(recording: Recording, { lost, winner }: Drop): boolean {
  return differingIdentifiers(recording.valueOf(lost), recording.valueOf(winner)).length > 0;
}

function isWrite(recording: Recording, drop: Drop): boolean {
  const { lost, inner } = drop;
  const isIdentified = hasIdentifier(recording, drop);
  const methods = inner
    ? requestsIn(recording, inner).map((id) => describeRequest(recording, id).method)
    : [];
  if (methods.length > 0 && methods.every((method) => method === 'GET')) return false;
  const words = wordsOf(typeOf(recording, lost));
  if (methods.length > 0 && !methods.includes('POST')) return isIdentified || methods.includes('DELETE');
  // A bare payload is the key of what is deleted or sent, and the content of what is saved.
  return (isIdentified ? WRITES : ONE_OFF_WRITES).test(words) && !VIEWS.test(words);
}

/** Whether a change makes or fills a place of its own for one key: in a table, or at the end of a list. */
function isEntryFor({ path, before, after }: StateChange, keys: string[]): boolean {
  if (path.some((step) => keys.includes(step))) return true;
  if (Array.isArray(before) && Array.isArray(after)) {
    const grows = after.length > 0 && JSON.stringify(after.slice(0, -1)) === JSON.stringify(before);
    return grows && names(propertyOf(after.at(-1), 'id') ?? null, keys);
  }
  const isNewTable = before === undefined && !Array.isArray(after);
  return isNewTable && childrenOf(after).some(([key]) => typeof key === 'string' && keys.includes(key));
}

function names(value: Snapshot | undefined, keys: string[]): boolean {
  return [...textsOf(value)].some((text) => keys.includes(text));
}

function wasAskedAgain(recording: Recording, intake: Intake, { lost, event }: Drop): boolean {
  const actions = intake.actionsOfType(typeOf(recording, lost));
  const from = actions.indexFrom(event);
  for (let index = from; index < Math.min(actions.length, from + MAX_RETRIES_SEARCHED); index++) {
    if (keysOf(recording, lost, actions.at(index)).length === 0) return true;
  }
  return false;
}

function describe(recording: Recording, drop: Drop): Diagnosis {
  const { event, lost, winner, inner } = drop;
  const epic = recording.epicOf(event);
  const operator = authoredOperator(recording, dropperOf(recording, drop));
  const name = operatorPhrase(recording, operator);
  const [lostKey, winnerKey] = [keysOf(recording, lost, winner)[0], keysOf(recording, winner, lost)[0]];
  const fix = !inner
    ? `Give each key its own ${name}: groupBy(key), mergeMap((group) => group.pipe(${name}(…))).`
    : operator === openerOf(recording, inner)
      ? `Use mergeMap or concatMap, so that each one finishes. To cancel only within a key, put groupBy(key) ahead of ${name}.`
      : `Let the notifier of ${name} check the key: filter((cancel) => cancel.id === action.id).`;
  return {
    key: `${operator}`,
    epic,
    operator,
    action: lost,
    message:
      `In ${epicName(recording, epic)}, ${name} ${inner ? 'cancelled the work for' : 'dropped'} ${typeOf(recording, lost)} “${lostKey}” ` +
      `when ${typeOf(recording, winner)} “${winnerKey}” came, and “${lostKey}” never got its result.`,
    fix,
    count: 1,
    evidence: [event, lost, winner],
  };
}
