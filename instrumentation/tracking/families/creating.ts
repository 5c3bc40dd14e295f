import { Link, type Family as FamilyName } from '../../../recording/protocol';
import { withParents, type Cause } from '../cause';
import { Signal, type Frame } from '../context';
import { Family } from './family';

/** A stream with no source: `timer`, a promise, `defer`, `new Observable(…)`. It descends from what opened it. */
export class Creating extends Family {
  get name(): FamilyName {
    return 'unknown';
  }

  override get joins(): boolean {
    return true;
  }

  /** RxJS 6 writes `forkJoin` by hand: it emits as the last of its branches ends. */
  override atEnd(_value: unknown, frame: Frame): Cause {
    const { sides } = this.operator;
    if (frame.signal !== Signal.Complete || !sides?.includes(frame.from!)) return frame.cause;
    if (sides.length < 2 || sides.some((side) => !side.reason)) return frame.cause;
    const lasts = sides.map((side) => side.lastOutput);
    return withParents(frame.from!.lastOutput, lasts, Link.Joined);
  }
}
