import { joined, NO_CAUSE, type Cause } from '../cause';
import { causeOf, context } from '../context';
import { replayedCause } from '../replays';
import { Creating } from './creating';

/** A subject's value descends from the code that fed it, and from what opened this subscription. */
export class Fed extends Creating {
  override later(_value: unknown, isSubscribing: boolean): Cause {
    const { opener, outputs, watch } = this.operator;
    if (isSubscribing) return joined(replayedCause(watch.stream, outputs, watch.session) ?? NO_CAUSE, opener);

    const feeder = context.frame;
    if (feeder?.watch.session !== watch.session) return opener;
    feeder.emitted = true;
    return joined(causeOf(feeder), opener);
  }
}
