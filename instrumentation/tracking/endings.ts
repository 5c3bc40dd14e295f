import { Ending, type OperatorId } from '../../recording/protocol';
import { classOf, Handler, handlersOf } from '../rxjs/subscribers';
import { operatorOf, UNSEEN_STREAM } from '../rxjs/types';
import { NO_CAUSE, type Cause, type Trigger } from './cause';
import { causeOf, context, frameIn, Signal, type Frame } from './context';
import { Relation } from './placement';
import type { Watch } from './watch';

/** Why a subscription ended. It passes downstream with the notification, and upstream with the teardown. */
export interface Reason {
  readonly ending: Ending;
  readonly by: OperatorId;
  readonly cause: Cause;
  readonly action: Trigger | null;
}

function reason(ending: Ending, watch: Watch | null, cause: Cause): Reason {
  return { ending, by: watch?.owner?.lane!.id ?? 0, cause, action: cause.trigger };
}

/** `frame` is the watch's own, if its code is running. */
export function reasonForError(watch: Watch, frame: Frame | null, error: unknown): Reason {
  const passing = frame ?? feederOf(watch);
  if (passing?.signal === Signal.Error && Object.is(passing.value, error)) return passing.from!.reason!;
  if (frame) return reason(Ending.Failure, watch, causeOf(frame));
  // A delayed error is its source's; any other is about the last value, or else the subscription itself.
  const { sourceReason, newest } = watch.operator;
  return sourceReason?.ending === Ending.Failure ? sourceReason : reason(Ending.Failure, watch, newest);
}

export function reasonForCompletion(watch: Watch, frame: Frame | null): Reason {
  const { sourceReason, family } = watch.operator;
  if (sourceReason?.ending === Ending.CutShort) return sourceReason;
  const from = frame?.from;
  if (!from) {
    const feeder = frame ? null : feederOf(watch);
    const last = watch.lastOutput.event ? watch.lastOutput : watch.opener;
    return reason(Ending.Natural, watch, feeder ? causeOf(feeder) : last);
  }
  const isNotifier =
    from.relation === Relation.Side && !from.isTransparent && !family.joins && looksLikeNotifier(from);
  if (frame.signal === Signal.Complete && !isNotifier && from.relation !== Relation.Inner)
    return from.reason!;
  const cuts = frame.signal === Signal.Next && isNotifier && !frame.emitted && !sourceReason;
  return cuts ? cutShort(watch, frame.cause) : reason(Ending.Natural, watch, frame.cause);
}

/** Either the consumer has ended and takes its subscriptions with it, or it chose to drop this one. */
export function reasonForUnsubscription({ consumer }: Watch): Reason {
  if (consumer?.reason) return consumer.reason;
  const { frame } = context;
  return reason(Ending.CutShort, consumer, frame?.watch === consumer ? frame.cause : NO_CAUSE);
}

/** The code that is feeding a subject. */
function feederOf(watch: Watch): Frame | null {
  return watch.isSubject ? frameIn(watch.session) : null;
}

/** Where the operator is unseen, so is which stream is its source. Only `takeUntil` minds a notifier's end. */
function looksLikeNotifier({ consumer, subscriber }: Watch): boolean {
  if (consumer!.stream !== UNSEEN_STREAM) return true;
  return handlersOf(subscriber, classOf(subscriber)) === (Handler.Next | Handler.Complete);
}

function cutShort(watch: Watch, cause: Cause): Reason {
  const { owner, opener, stream, operator } = watch;
  const isUnseen = stream === UNSEEN_STREAM;
  if (!isUnseen && !operator.source && !operatorOf(stream)) return reason(Ending.Natural, watch, cause);
  const lane = isUnseen ? owner?.lane!.unseenOperator('takeUntil') : owner?.lane;
  // A timer descends from the action that started it, but that action cancelled nothing.
  const action = cause.trigger === opener.trigger ? null : cause.trigger;
  return { ending: Ending.CutShort, by: lane?.id ?? 0, cause, action };
}
