import { NO_CAUSE, type Cause } from '../cause';
import type { Frame } from '../context';
import type { Watch } from '../watch';
import { Joining } from './joining';

/** `zip`: an output is made of the oldest value that waits in each branch. */
export class Zipping extends Joining {
  private readonly unpaired = new Map<Watch, Cause[]>();

  override receive(frame: Frame): void {
    super.receive(frame);
    const { from, cause } = frame;
    const waiting = this.unpaired.get(from!);
    if (waiting) waiting.push(cause);
    else this.unpaired.set(from!, [cause]);
  }

  override fromOther(_value: unknown, frame: Frame): Cause {
    return this.join(frame);
  }

  protected override partOf(branch: Watch): Cause {
    return this.unpaired.get(branch)?.shift() ?? NO_CAUSE;
  }
}
