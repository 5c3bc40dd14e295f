import { Ending, Fate } from '../../recording/protocol';
import { MAX_PARENTS, type Cause } from './cause';
import { context, Signal, type Frame } from './context';
import { tokenFor } from './held';
import { Relation, type Watch } from './watch';

/** Notes a notification on its way into an operator. */
export function beforeInput({ watch, from, signal, cause }: Frame): void {
  const { relation, reason } = from!;
  if (signal !== Signal.Next) {
    const concatGoesOn =
      relation === Relation.Branch && reason!.ending === Ending.CutShort && watch.held?.length;
    if (concatGoesOn || (relation === Relation.Source && watch.sourceReason?.ending !== Ending.CutShort)) {
      watch.sourceReason = reason;
    }
  } else if (relation === Relation.Source) {
    countInput(watch, cause);
  } else if (relation === Relation.Branch && watch.zips && watch.family === 'join') {
    (from!.unpaired ??= []).push(cause);
  }
}

export function countInput(watch: Watch, cause: Cause): void {
  watch.inputs++;
  watch.previousInput = watch.lastInput;
  watch.lastInput = cause;
}

/** Notes what an operator did with a value, if it neither passed it on nor opened an inner for it. */
export function afterInput(frame: Frame): void {
  const { watch, emitted, opened, cause } = frame;
  const { relation, isTransparent, source } = frame.from!;
  if (isTransparent || watch.ended) return;
  if (relation !== Relation.Source) {
    // `expand` queues what its inners emit.
    if (relation === Relation.Inner && watch.family === 'merge' && !emitted)
      hold(frame, Fate.Queued, Infinity);
    return;
  }
  if (emitted && watch.family === 'batch') keep(watch, frame, MAX_PARENTS);
  if (emitted || (opened && watch.family !== 'latest')) return;

  switch (watch.family) {
    case 'pass':
      // Most actions are of no interest to most epics, and a reader can tell that from the lack of any event.
      if (source !== 'action$' && source !== 'state$') watch.logFate(Fate.Filtered, cause);
      break;
    case 'exhaust':
      watch.logFate(Fate.Ignored, cause);
      break;
    case 'merge':
      hold(frame, Fate.Queued, Infinity);
      break;
    case 'fifo':
      hold(frame, Fate.Held, Infinity);
      break;
    // `switchMap` opens an inner for every value, so this is `audit` or `throttle`.
    case 'switch':
    case 'latest':
      watch.settleFamily('latest');
      watch.logFate(Fate.Held, cause);
      break;
    default:
      hold(frame, Fate.Held, MAX_PARENTS);
  }
}

/** `audit` and `throttle` drop their timer as it fires. `switchMap` never drops an inner for emitting. */
export function beforeUnsubscribe(watch: Watch): void {
  const { consumer } = watch;
  if (context.frame?.from !== watch || context.frame.signal !== Signal.Next || !consumer || consumer.ended)
    return;
  if (consumer.family === 'switch' && watch.relation !== Relation.Source) consumer.settleFamily('latest');
  if (consumer.family === 'latest' && watch.relation === Relation.Inner) watch.lane?.markAsTimer();
}

function hold(frame: Frame, fate: Fate, limit: number): void {
  keep(frame.watch, frame, limit);
  frame.watch.logFate(fate, frame.cause);
}

function keep(watch: Watch, { cause, value }: Frame, limit: number): void {
  const held = (watch.held ??= []);
  if (held.push({ cause, token: tokenFor(value) }) > limit) held.shift();
}
