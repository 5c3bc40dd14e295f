import { Fate, type Family as FamilyName } from '../../../recording/protocol';
import { guessed, joined, type Cause } from '../cause';
import { Signal, type Frame } from '../context';
import type { Operator } from '../operator';
import { Relation } from '../placement';
import { Family } from './family';
import type { Held } from './held';

/** `mergeMap`, `concatMap`, `expand`, `merge`, `concat`: an inner for each value, which may have to wait its turn. */
export class Merging extends Family {
  private queue: Held[];
  /** The operator's `gaps` when the queue was last known to be right. */
  private gapsKnown = 0;

  constructor(operator: Readonly<Operator>, held: Held[] | null) {
    super(operator);
    this.queue = held ?? [];
  }

  get name(): FamilyName {
    return 'merge';
  }

  override get flattens(): boolean {
    return true;
  }

  override get held(): Held[] {
    return this.queue;
  }

  override atEnd(_value: unknown, frame: Frame): Cause {
    return this.acting(frame);
  }

  override later(): Cause {
    return this.queue[0]?.cause ?? this.operator.opener;
  }

  /** `expand` also queues what its inners emit. */
  override settle({ from, emitted, opened, cause }: Frame): void {
    const waits = from!.relation === Relation.Source ? !opened : from!.relation === Relation.Inner;
    if (emitted || !waits) return;
    this.queue.push({ cause, token: null });
    this.operator.logFate(Fate.Queued, cause);
  }

  override openerOf(frame: Frame | null): Cause {
    const { opener, gaps, isPiped } = this.operator;
    if (frame?.signal === Signal.Next) {
      // A value that starts at once had none ahead of it.
      if (gaps > this.gapsKnown && frame.from!.relation === Relation.Source) this.forgetQueue();
      return frame.cause;
    }
    const queued = this.queue.shift()?.cause ?? opener;
    if (gaps > this.gapsKnown) return guessed(queued);
    // The parts of a `concat` were all there from the start: the end of one is what starts the next.
    return frame && !isPiped && queued.event === opener.event ? joined(frame.cause, queued) : queued;
  }

  /** The next value starts while the end of the last inner is being handled. */
  override acting({ signal, cause }: Frame): Cause {
    return signal === Signal.Complete ? (this.queue[0]?.cause ?? cause) : cause;
  }

  private forgetQueue(): void {
    this.queue = [];
    this.gapsKnown = this.operator.gaps;
  }
}
