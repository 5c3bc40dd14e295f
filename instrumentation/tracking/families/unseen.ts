import type { Cause } from '../cause';
import { context } from '../context';
import type { Watch } from '../watch';
import { Fed } from './subject';

/** A stream from a copy of RxJS that is not hooked. Only its subscribers show, so it could be anything. */
export class Unseen extends Fed {
  override get joins(): boolean {
    return false;
  }

  /** While it is being subscribed to, the code that runs is its consumer's, which feeds it nothing. */
  override later(value: unknown): Cause {
    const running = context.frame?.watch;
    for (let watch: Watch | null = this.operator.watch; watch; watch = watch.consumer) {
      if (watch === running) return this.operator.opener;
    }
    return super.later(value, false);
  }
}
