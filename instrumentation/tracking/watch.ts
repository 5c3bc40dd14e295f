import { Ending, Kind, type EventId, type Fate, type Family, type Source } from '../../recording/protocol';
import type { Epic } from '../epics/epic';
import { deliverToCombiner } from '../epics/late-builds';
import type { Tap } from '../rxjs/facade';
import { whileSeekingCopy } from '../rxjs/second-copy';
import type { Stage } from '../rxjs/stages';
import type { Traits } from '../rxjs/traits';
import type { Stream, Subscriber } from '../rxjs/types';
import type { Session } from '../session';
import type { ActionQueue } from '../store/action-queue';
import { causeAt, joined, logLinks, NO_CAUSE, type Cause } from './cause';
import { context, Frame, Signal } from './context';
import { reasonForCompletion, reasonForError, reasonForUnsubscription, type Reason } from './endings';
import type { Held } from './held';
import { afterInput, beforeInput, beforeUnsubscribe } from './inputs';
import type { Lane } from './lanes';
import { traceOutput } from './lineage';
import { offer } from './offer';
import { noteCleanUp } from './relations';

/** What a subscription is to its consumer. */
export const Relation = {
  /** The stream that an operator was applied to. */
  Source: 0,
  /** Opened for one value by an operator that the app wrote into a pipe. */
  Inner: 1,
  /** One of the streams given to `merge`, `concat`, `zip` and their like. */
  Branch: 2,
  Side: 3,
} as const;
export type Relation = (typeof Relation)[keyof typeof Relation];

/**
 * One subscription inside an epic, RxJS's internal ones too: every operator is built from a few primitives, so
 * following values through those covers them all. Only a watch with a lane writes events.
 */
export class Watch implements Tap {
  readonly session: Session;
  relation: Relation = Relation.Side;
  /** Its consumer handed its own subscriber upstream, so what this emits comes out unchanged. */
  isTransparent = false;
  /** It is, or is a part of, an operator in a pipe. */
  isPiped = false;
  /** Its consumer is an operator from a copy of RxJS that has not been found yet. */
  feedsUnhookedCopy = false;
  stage: Stage | undefined = undefined;
  source: Source | undefined = undefined;
  lane: Lane | null = null;
  /** The nearest watch with a lane, from this one downstream. */
  owner: Watch | null = null;
  /** Its Subscribe event. */
  id: EventId = 0;
  opener: Cause = NO_CAUSE;
  /** Set at the top of an epic. */
  outputOf: Epic | null = null;

  // How it treats its own inputs.
  traits: Traits | null = null;
  family: Family = 'unknown';
  keepsTail = false;
  prefersNewest = false;
  zips = false;
  hasChildren = false;
  sourceWatch: Watch | null = null;
  /** The notifiers and branches that it subscribed to at its start. */
  sides: Watch[] | null = null;
  held: Held[] | null = null;
  /** Set on `action$`. */
  queue: ActionQueue | null = null;
  /** On a branch of `zip`: the values that have no partner yet. They outlive the branch. */
  unpaired: Cause[] | null = null;
  inputs = 0;
  outputs = 0;
  lastInput: Cause = NO_CAUSE;
  previousInput: Cause = NO_CAUSE;
  lastOutput: Cause = NO_CAUSE;

  reason: Reason | null = null;
  /** Why its source, or an earlier part of a `concat`, ended. */
  sourceReason: Reason | null = null;

  constructor(
    readonly stream: Stream,
    readonly subscriber: Subscriber,
    /** Null where the subscriber is the middleware's. */
    readonly consumer: Watch | null,
    public epic: Epic,
  ) {
    this.session = epic.session;
  }

  get ended(): boolean {
    return this.reason !== null;
  }

  get isOperator(): boolean {
    return this.sourceWatch !== null || this.stream.operator !== undefined;
  }

  next(value: unknown): void {
    if (this.queue && this.consumer?.family === 'pass' && this.relation === Relation.Source && !this.outputOf)
      offer(this, value);
    else this.deliver(Signal.Next, value);
  }

  error(error: unknown): void {
    this.deliver(Signal.Error, error);
  }

  complete(): void {
    this.deliver(Signal.Complete, undefined);
  }

  addedFunction(): void {
    noteCleanUp(this);
  }

  /** A watch is also a teardown of its subscriber. */
  unsubscribe(): void {
    if (this.reason || !this.session.active) return;
    try {
      if (context.depth === 0) this.session.log.readClock();
      beforeUnsubscribe(this);
      this.end(Kind.Unsubscribe, reasonForUnsubscription(this), 0);
    } catch (fault) {
      this.session.fail(fault);
    }
  }

  settleFamily(family: Family): void {
    const corrects = this.family === 'switch' && family === 'latest';
    this.family = family;
    if (this.isPiped) this.owner?.lane?.learnFamily(family, corrects);
  }

  logFate(fate: Fate, input: Cause): void {
    const { owner } = this;
    if (!owner || !this.isPiped || input.event === 0) return;
    const trigger = input.trigger?.event ?? 0;
    this.session.log.add(Kind.Fate, fate, owner.lane!.record.id, owner.id, input.event, trigger, 0, 0);
  }

  private deliver(signal: Signal, value: unknown): void {
    const { session, consumer } = this;
    const outer = context.frame;
    let frame: Frame | null = null;
    if (session.active && !this.reason) {
      try {
        if (context.depth === 0) {
          context.turn++;
          session.log.readClock();
        }
        const own = outer?.watch === this ? outer : null;
        frame = signal === Signal.Next ? this.recordNext(value, own) : this.recordEnd(signal, value, own);
        if (consumer) beforeInput(frame);
        else if (signal === Signal.Next && !session.dispatches.expect(frame)) return;
      } catch (fault) {
        frame = session.fail(fault) ?? null;
      }
    }

    context.frame = consumer && frame;
    context.depth++;
    try {
      if (signal === Signal.Error) this.subscriber.error(value);
      else if (signal === Signal.Complete) this.subscriber.complete();
      else if (this.feedsUnhookedCopy) whileSeekingCopy(this.subscriber, () => this.passOn(frame, value));
      else this.passOn(frame, value);
    } finally {
      context.depth--;
      context.frame = outer;
    }

    if (!frame || !consumer || signal !== Signal.Next || !session.active) return;
    try {
      afterInput(frame);
    } catch (fault) {
      session.fail(fault);
    }
  }

  private passOn(frame: Frame | null, value: unknown): void {
    if (frame && this.consumer?.epic.mayBuildLate) deliverToCombiner(frame, this.subscriber);
    else this.subscriber.next(value);
  }

  private recordNext(value: unknown, own: Frame | null): Frame {
    if (own) own.emitted = true;
    let valueOwner = own?.signal === Signal.Next && own.value === value ? own.valueOwner : 0;
    let cause = this.queue?.take();
    if (cause) {
      valueOwner = cause.event;
      cause = joined(cause, this.opener);
    } else {
      cause = traceOutput(this, value, own);
    }

    if (this.lane && !this.queue && this.source !== 'state$') {
      const { log, values } = this.session;
      const snapshot = valueOwner || values.capture(value);
      const trigger = cause.trigger?.event ?? 0;
      const event = log.add(Kind.Next, 0, this.lane.record.id, this.id, cause.event, trigger, snapshot, 0);
      logLinks(log, cause);
      valueOwner = typeof snapshot === 'string' ? event : snapshot;
      cause = causeAt(event, cause.trigger, cause.epic);
    }
    if (this.outputOf) cause = this.outputOf.claim(cause);
    this.outputs++;
    this.lastOutput = cause;
    return new Frame(this.consumer ?? this, Signal.Next, this, cause, value, valueOwner);
  }

  private recordEnd(signal: Signal, value: unknown, own: Frame | null): Frame {
    const failed = signal === Signal.Error;
    const reason = failed ? reasonForError(this, own) : reasonForCompletion(this, own);
    const known = failed && own?.signal === Signal.Error && own.value === value ? own.valueOwner : 0;
    const snapshot = known || (failed && this.lane ? this.session.values.capture(value) : 0);
    const event = this.end(failed ? Kind.Error : Kind.Complete, reason, snapshot);
    const valueOwner = typeof snapshot === 'string' ? event : snapshot;
    // What follows an ending, such as a fallback, descends from it.
    const before = own?.signal === signal ? own.cause : reason.cause;
    const cause = event ? causeAt(event, reason.cause.trigger) : before;
    return new Frame(this.consumer ?? this, signal, this, cause, value, valueOwner);
  }

  private end(kind: Kind, reason: Reason, snapshot: string | EventId): EventId {
    this.reason = reason;
    this.held = null;
    this.outputOf?.ended(kind, reason.ending === Ending.CutShort);
    if (!this.lane) return 0;
    const { log } = this.session;
    const { ending, cause, action, by } = reason;
    const event = log.add(
      kind,
      ending,
      this.lane.record.id,
      this.id,
      cause.event,
      action?.event ?? 0,
      snapshot,
      by,
    );
    logLinks(log, cause);
    return event;
  }
}
