import { Ending, type OperatorId } from '../../recording/protocol';
import type { Hop } from '../store/loops';
import { NO_CAUSE, type Cause } from './cause';
import { causeOf, context, Signal, type Frame } from './context';
import { Relation, type Watch } from './watch';

/** Why a subscription ended. It passes downstream with the notification, and upstream with the teardown. */
export interface Reason {
  ending: Ending;
  by: OperatorId;
  cause: Cause;
  action: Hop | null;
}

function reason(ending: Ending, watch: Watch | null, cause: Cause, action = cause.trigger): Reason {
  return { ending, by: watch?.owner?.lane?.record.id ?? 0, cause, action };
}

export function reasonForError(watch: Watch, frame: Frame | null): Reason {
  if (frame?.signal === Signal.Error) return frame.from!.reason!;
  if (frame) return reason(Ending.Failure, watch, causeOf(frame));
  // A delayed error is its source's; any other is about the last value, or else the subscription itself.
  return (
    watch.sourceReason ?? reason(Ending.Failure, watch, watch.inputs > 0 ? watch.lastInput : watch.opener)
  );
}

export function reasonForCompletion(watch: Watch, frame: Frame | null): Reason {
  if (watch.sourceReason?.ending === Ending.CutShort) return watch.sourceReason;
  const from = frame?.from;
  if (!from) {
    const feeder = !frame && watch.source === 'subject' && context.frame?.watch.session === watch.session;
    const last = watch.lastOutput.event ? watch.lastOutput : watch.opener;
    return reason(Ending.Natural, watch, feeder ? causeOf(context.frame!) : last);
  }
  const isNotifier = from.relation === Relation.Side && !from.isTransparent;
  if (frame.signal === Signal.Complete && !isNotifier && from.relation !== Relation.Inner)
    return from.reason!;
  if (
    frame.signal === Signal.Next &&
    isNotifier &&
    !frame.emitted &&
    !watch.sourceReason &&
    watch.isOperator
  ) {
    // A timer descends from the action that started it, but that action cancelled nothing.
    const action = frame.cause.trigger === watch.opener.trigger ? null : frame.cause.trigger;
    return reason(Ending.CutShort, watch, frame.cause, action);
  }
  return reason(Ending.Natural, watch, frame.cause);
}

/** Either the consumer has ended and takes its subscriptions with it, or it chose to drop this one. */
export function reasonForUnsubscription({ consumer }: Watch): Reason {
  if (consumer?.reason) return consumer.reason;
  const { frame } = context;
  return reason(Ending.CutShort, consumer, frame?.watch === consumer ? frame.cause : NO_CAUSE);
}
