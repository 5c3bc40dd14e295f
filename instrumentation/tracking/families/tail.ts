import type { Cause } from '../cause';
import type { Frame } from '../context';
import { Holding } from './holding';

/** `takeLast` and `last`: when the source ends, values come out one by one. */
export class Tail extends Holding {
  override atEnd(value: unknown, frame: Frame): Cause {
    return this.takeMatch(value) ?? super.atEnd(value, frame);
  }
}
