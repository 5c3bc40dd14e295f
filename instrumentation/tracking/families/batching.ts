import type { Family as FamilyName } from '../../../recording/protocol';
import type { Frame } from '../context';
import { Relation } from '../placement';
import { Holding } from './holding';

/** `bufferCount`, `bufferTime` and their like, once one has given out a list of its inputs. */
export class Batching extends Holding {
  override get name(): FamilyName {
    return 'batch';
  }

  /** The value that closed one buffer may be in another that is still open. */
  override settle(frame: Frame): void {
    if (frame.emitted && frame.from!.relation === Relation.Source) this.keep(frame);
    else super.settle(frame);
  }
}
