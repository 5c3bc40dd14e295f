import { Link, type Family as FamilyName } from '../../../recording/protocol';
import { classOf } from '../../rxjs/subscribers';
import { joined, withParents, type Cause } from '../cause';
import { Signal, type Frame } from '../context';
import type { Operator } from '../operator';
import type { Watch } from '../watch';
import { Family } from './family';
import type { Held } from './held';

/** `combineLatest` and `forkJoin`: an output is made of the latest value of each branch. */
export class Joining extends Family {
  /** What `buffer` got while it still looked like `combineLatestWith`. */
  private readonly kept: Held[] | null;
  /** What brought the branches, where the source is the list of them. */
  private listed: Cause | undefined;

  constructor(operator: Readonly<Operator>, held: Held[] | null) {
    super(operator);
    this.kept = held;
  }

  get name(): FamilyName {
    return 'join';
  }

  override get joins(): boolean {
    return true;
  }

  override get held(): Held[] | null {
    return this.kept;
  }

  override fromSource(value: unknown, frame: Frame): Cause {
    return this.fromOther(value, frame);
  }

  /** `race` looks the same, but hands on the very value that it got. */
  override fromOther(value: unknown, frame: Frame): Cause {
    return frame.signal === Signal.Next && value === frame.value ? frame.cause : this.join(frame);
  }

  override atEnd(_value: unknown, frame: Frame): Cause {
    return this.join(frame);
  }

  override receive({ from, cause }: Frame): void {
    if (from === this.operator.source && !this.isSourceABranch())
      this.listed = joined(cause, this.listed ?? cause);
  }

  override openerOf(): Cause {
    return this.listed ?? this.operator.opener;
  }

  protected partOf(branch: Watch): Cause {
    return branch.lastOutput;
  }

  protected join({ from, cause }: Frame): Cause {
    const { source, sides } = this.operator;
    const branches = [...(this.isSourceABranch() ? [source!] : []), ...(sides ?? [])];
    if (!branches.includes(from!)) return cause;
    const parts = branches.map((branch) => this.partOf(branch));
    return withParents(parts[branches.indexOf(from!)]!, parts, Link.Joined);
  }

  /** Before RxJS 7, the source is the list of the branches. */
  private isSourceABranch(): boolean {
    const { source } = this.operator;
    return source !== null && classOf(source.subscriber).kind === 'rxjs7';
  }
}
