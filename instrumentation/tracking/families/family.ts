import type { Family as FamilyName } from '../../../recording/protocol';
import type { Cause } from '../cause';
import type { Frame } from '../context';
import type { Operator } from '../operator';
import type { Held } from './held';

export type FamilyClass = new (operator: Readonly<Operator>, held: Held[] | null) => Family;

/**
 * How one kind of operator treats values. Each subscription to an operator has one of these, with its own state.
 * `table.ts` says which. The defaults are those of an operator that keeps nothing.
 */
export abstract class Family {
  constructor(protected readonly operator: Readonly<Operator>) {}

  /** What the operator's lane says. */
  abstract get name(): FamilyName;

  /** Whether it opens an inner for a value. */
  get flattens(): boolean {
    return false;
  }

  /** Whether the streams beside its source are what it is made of, and not notifiers. */
  get joins(): boolean {
    return false;
  }

  /** Whether a second subscription to its source is a new try. */
  get retries(): boolean {
    return false;
  }

  /** The values that have gone in and not come out, oldest first. The next family takes them over. */
  get held(): Held[] | null {
    return null;
  }

  // Where an output comes from. Which of the four is asked depends on what the operator is handling.

  /** A value from its source. */
  fromSource(_value: unknown, frame: Frame): Cause {
    return this.operator.withSidesRead(frame.cause);
  }

  /** A value from an inner, a branch or a notifier. */
  fromOther(_value: unknown, frame: Frame): Cause {
    return frame.cause;
  }

  /** The end of one of its subscriptions. */
  atEnd(_value: unknown, frame: Frame): Cause {
    return frame.cause;
  }

  /** Nothing: it is being subscribed to, or a timer or a promise of its own has fired. */
  later(_value: unknown, _isSubscribing: boolean): Cause {
    return this.operator.opener;
  }

  /** A value is about to go in. */
  receive(_frame: Frame): void {}

  /** The operator has handled a value. The frame says whether it emitted or subscribed. */
  settle(_frame: Frame): void {}

  /** What opened a subscription that the operator makes after its start. */
  openerOf(frame: Frame | null): Cause {
    return frame ? this.acting(frame) : this.operator.newest;
  }

  /** What the operator's callback acts on. */
  acting(frame: Frame): Cause {
    return frame.cause;
  }
}
