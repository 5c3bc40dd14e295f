import { Fate, type Family as FamilyName } from '../../../recording/protocol';
import type { Frame } from '../context';
import { Relation } from '../placement';
import { Family } from './family';

/** `exhaustMap`: a value opens an inner, unless one is open. */
export class Exhausting extends Family {
  get name(): FamilyName {
    return 'exhaust';
  }

  override get flattens(): boolean {
    return true;
  }

  override settle({ from, emitted, opened, cause }: Frame): void {
    if (!emitted && !opened && from!.relation === Relation.Source) this.operator.logFate(Fate.Ignored, cause);
  }
}
