import type { Tap } from '../rxjs/facade';
import type { Subscriber } from '../rxjs/types';
import type { Session } from '../session';
import { NO_CAUSE, type Cause } from '../tracking/cause';

/**
 * Notes the actions that enter one subscriber's queue. Subscribers see actions in different orders, and one
 * object may be dispatched many times, so neither the last action nor identity could tell which one comes out.
 */
export class ActionQueue implements Tap {
  /** This runs for every epic and every action, and the queue seldom holds two. */
  private first: Cause | null = null;
  private rest: Cause[] | null = null;

  constructor(
    private readonly session: Session,
    private readonly subscriber: Subscriber,
  ) {}

  next(action: unknown): void {
    const { current } = this.session.dispatches;
    if (!this.first) this.first = current;
    else if (this.session.active) (this.rest ??= []).push(current);
    this.subscriber.next(action);
  }

  error(error: unknown): void {
    this.subscriber.error(error);
  }

  complete(): void {
    this.subscriber.complete();
  }

  take(): Cause {
    const { first, rest } = this;
    this.first = rest?.length ? rest.shift()! : null;
    return first ?? NO_CAUSE;
  }
}
