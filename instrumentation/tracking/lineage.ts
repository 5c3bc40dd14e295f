import { Link } from '../../recording/protocol';
import { replayedCause } from '../rxjs/replays';
import { handMadeTraits } from '../rxjs/traits';
import { isList, ownProperty } from '../values/properties';
import { guessed, joined, NO_CAUSE, withParents, type Cause } from './cause';
import { causeOf, context, Signal, type Frame } from './context';
import { knownToken, type Held } from './held';
import { Relation, type Watch } from './watch';

/** Which input a value that `watch` emits came from. `frame` is the watch's own, if its code is running. */
export function traceOutput(watch: Watch, value: unknown, frame: Frame | null): Cause {
  const from = frame?.from;
  if (!from) return watch.hasChildren ? traceReleased(watch, value) : traceSource(watch, frame);
  if (from.isTransparent) return frame.cause;
  if (from.relation === Relation.Branch && watch.family !== 'latest')
    return traceJoined(watch, value, frame, from);
  if (frame.signal !== Signal.Next) return traceAtEnd(watch, value, frame);
  if (from.relation === Relation.Source) return traceInput(watch, value, frame);
  if (from.relation === Relation.Inner && watch.family !== 'latest') return frame.cause;
  return traceNotified(watch, value, frame);
}

/** A stream with no inputs descends from what opened it, and a subject also from the code that feeds it. */
function traceSource(watch: Watch, frame: Frame | null): Cause {
  const { opener, session } = watch;
  if (watch.source === 'state$') return joined(session.states.cause, opener);
  if (watch.source !== 'subject') return opener;
  if (frame) return joined(replayedCause(watch.stream, watch.outputs, session) ?? NO_CAUSE, opener);

  const feeder = context.frame;
  if (feeder?.watch.session !== session) return opener;
  feeder.emitted = true;
  return joined(causeOf(feeder), opener);
}

/** Emitted while handling a value from the source. */
function traceInput(watch: Watch, value: unknown, frame: Frame): Cause {
  const { held, family } = watch;
  let cause = frame.cause;
  if (family === 'fifo' && held?.length) {
    frame.emitted = false;
    return held.shift()!.cause;
  }
  if (value !== frame.value) {
    if (held?.length && family !== 'merge') cause = traceAmongHeld(watch, value, frame, held);
    else if (isPairwise(watch, value, frame)) cause = joined(cause, watch.previousInput);
  }
  return watch.sides
    ? withParents(
        cause,
        watch.sides.map((side) => side.lastOutput),
        Link.Read,
      )
    : cause;
}

function traceAmongHeld(watch: Watch, value: unknown, frame: Frame, held: Held[]): Cause {
  if (isList(value) && value.length > 0 && ownProperty(value, value.length - 1) === frame.value) {
    watch.settleFamily('batch');
    const earlier = held.slice(Math.max(0, held.length - value.length + 1));
    return withParents(frame.cause, earlier.map(causeOfHeld), Link.Joined);
  }
  if (watch.traits !== handMadeTraits) return frame.cause;
  const match = takeMatch(watch, value);
  if (match) frame.emitted = false;
  else held.length = 0;
  return match ?? guessed(frame.cause);
}

function isPairwise(watch: Watch, value: unknown, frame: Frame): boolean {
  return (
    watch.outputs === watch.inputs - 2 &&
    isList(value) &&
    value.length === 2 &&
    ownProperty(value, 1) === frame.value
  );
}

/** Emitted while handling a value from a notifier, which releases a value and is no part of it. */
function traceNotified(watch: Watch, value: unknown, frame: Frame): Cause {
  if ((watch.traits === handMadeTraits || !watch.traits) && value === frame.value) return frame.cause;
  const isNotifier = watch.sides?.includes(frame.from!);
  const released =
    takeLatest(watch) ??
    takeBatch(watch, value) ??
    takeMatch(watch, value) ??
    (isNotifier ? takeGuess(watch) : undefined);
  // A timer adds nothing: it descends from the operator's own inputs.
  const isTimer = frame.cause.trigger === frame.from!.opener.trigger;
  if (released) return isTimer ? released : withParents(released, [frame.cause], Link.Read);
  return watch.traits === handMadeTraits && watch.held?.length ? guessed(frame.cause) : frame.cause;
}

/** Emitted from a timer or a promise of the operator's own. */
function traceReleased(watch: Watch, value: unknown): Cause {
  const { held, family } = watch;
  if (family === 'merge') return held?.[0]?.cause ?? watch.opener;
  if (family === 'fifo' && held?.length) {
    if (held[0]!.token === knownToken(value)) return held.shift()!.cause;
    // `windowTime` looks like `observeOn` until it opens a window.
    watch.family = 'hold';
  }
  const released = takeLatest(watch) ?? takeMatch(watch, value) ?? takeBatch(watch, value);
  if (released) return released;
  return (
    takeGuess(watch) ??
    (watch.traits === handMadeTraits && watch.inputs > 0 ? guessed(watch.lastInput) : watch.opener)
  );
}

/** A hand-made operator has given out something that matches none of the values that it holds. */
function takeGuess(watch: Watch): Cause | undefined {
  const cause = watch.traits === handMadeTraits ? takeNewestOrOldest(watch, watch.held ?? []) : undefined;
  return cause && guessed(cause);
}

/** Emitted while handling the end of a subscription. */
function traceAtEnd(watch: Watch, value: unknown, frame: Frame): Cause {
  const { held } = watch;
  if (watch.family === 'merge') return causeOf(frame);
  const latest = watch.family === 'pass' ? undefined : takeLatest(watch);
  if (latest || !held?.length) return latest ?? frame.cause;
  const one = watch.keepsTail ? takeMatch(watch, value) : undefined;
  return one ?? takeBatch(watch, value) ?? (frame.signal === Signal.Complete ? gather(held) : frame.cause);
}

/** `combineLatest` and `forkJoin` take the latest value of each branch, and `zip` the oldest that waits. */
function traceJoined(watch: Watch, value: unknown, frame: Frame, from: Watch): Cause {
  const branches = watch.sides ?? [];
  if (watch.family !== 'join' || (!watch.zips && frame.signal === Signal.Next && value === frame.value)) {
    return frame.cause;
  }
  const parts = branches.map((branch) =>
    watch.zips ? (branch.unpaired?.shift() ?? NO_CAUSE) : branch.lastOutput,
  );
  return withParents(parts[branches.indexOf(from)] ?? frame.cause, parts, Link.Joined);
}

/** `sample` looks as if it only passed values on, until it gives one out later. */
function takeLatest(watch: Watch): Cause | undefined {
  const { family } = watch;
  if (watch.inputs === 0 || (family !== 'latest' && family !== 'pass')) return undefined;
  watch.settleFamily('latest');
  return watch.lastInput;
}

function takeMatch(watch: Watch, value: unknown): Cause | undefined {
  const token = knownToken(value);
  const matches = watch.held?.filter((entry) => entry.token === token) ?? [];
  const cause = takeNewestOrOldest(watch, matches);
  return cause && matches.length > 1 ? guessed(cause) : cause;
}

function takeNewestOrOldest(watch: Watch, candidates: Held[]): Cause | undefined {
  const newest = watch.prefersNewest || watch.traits !== handMadeTraits;
  const chosen = candidates.at(newest ? -1 : 0);
  if (!chosen) return undefined;
  const index = watch.held!.indexOf(chosen);
  if (watch.prefersNewest) watch.held!.splice(0, index + 1);
  else watch.held!.splice(index, 1);
  return chosen.cause;
}

/** Whenever a buffer closes, it holds the newest values. They stay held, since buffers may overlap. */
function takeBatch(watch: Watch, value: unknown): Cause | undefined {
  const { held } = watch;
  if (!isList(value) || value.length === 0 || !held?.length) return undefined;
  if (knownToken(ownProperty(value, value.length - 1)) !== held.at(-1)!.token) return undefined;
  watch.settleFamily('batch');
  return gather(held.slice(-value.length));
}

function gather(held: Held[]): Cause {
  return withParents(held.at(-1)!.cause, held.map(causeOfHeld), Link.Joined);
}

function causeOfHeld({ cause }: Held): Cause {
  return cause;
}
