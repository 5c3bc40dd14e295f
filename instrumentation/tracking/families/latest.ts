import { Fate, type Family as FamilyName } from '../../../recording/protocol';
import type { Cause } from '../cause';
import { releasedBy, type Frame } from '../context';
import { Relation } from '../placement';
import { Family } from './family';

/** `debounce`, `audit`, `throttle`, `sample`: it keeps the newest value, until a timer or a notifier lets it go. */
export class Latest extends Family {
  get name(): FamilyName {
    return 'latest';
  }

  override fromOther(_value: unknown, frame: Frame): Cause {
    return this.operator.inputs > 0 ? releasedBy(frame, this.operator.newest) : frame.cause;
  }

  override atEnd(_value: unknown, frame: Frame): Cause {
    return this.operator.inputs > 0 ? this.operator.newest : frame.cause;
  }

  override later(): Cause {
    return this.operator.newest;
  }

  override settle({ from, emitted, cause }: Frame): void {
    if (!emitted && from!.relation === Relation.Source) this.operator.logFate(Fate.Held, cause);
  }

  override openerOf(): Cause {
    return this.operator.newest;
  }
}
