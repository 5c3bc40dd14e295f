import { Kind, type EpicId, type EpicRecord, type OperatorId } from '../../recording/protocol';
import { functionNameIn } from '../call-sites';
import type { Session } from '../session';
import type { Cause } from '../tracking/cause';
import { textProperty } from '../values/properties';
import type { EpicEntry } from './registry';

/** How many values a root may handle before it is taken to build no epics as it runs. */
const LATE_BUILD_CHANCES = 64;

/** One call of an epic's function, or of a combiner's. */
export class Epic {
  readonly name: string;
  /** The frames at its most telling `.pipe(`. */
  frames: string[] = [];
  /** That pipe starts from `action$` or `state$`. */
  listens = false;
  isCombiner = false;
  /** The lane that its outputs leave by. */
  lastOperator: OperatorId = 0;
  private chances: number;
  /** The epics that this one has called, by the value that each returned. */
  private children: Map<unknown, Epic[]> | null = null;
  private known: EpicEntry | null = null;
  private open = 0;

  constructor(
    readonly session: Session,
    readonly parent: Epic | null,
    /** Null where only a stack showed the call. */
    readonly fn: object | null,
    name = textProperty(fn, 'name'),
  ) {
    this.name = name;
    this.chances = parent ? 0 : LATE_BUILD_CHANCES;
  }

  get stack(): string {
    return this.frames.join('\n');
  }

  /** Stays the same when hot replacement brings a new function from an edited file. */
  get likeness(): string {
    return [this.name, ...this.frames.map(functionNameIn)].join();
  }

  /** Whether a value in this epic may start other epics, as in `epic$.pipe(mergeMap((epic) => epic(…)))`. */
  get mayBuildLate(): boolean {
    return this.chances > 0;
  }

  useChance(): void {
    this.chances--;
  }

  buildsLate(): void {
    this.chances = Infinity;
    this.isCombiner = true;
    this.publish();
  }

  adopt(output: unknown, child: Epic): void {
    this.isCombiner = true;
    this.children ??= new Map();
    this.children.set(output, [...(this.children.get(output) ?? []), child]);
  }

  /** Several epics may return one stream, such as EMPTY. A combiner subscribes to them in order. */
  childReturning(output: unknown): Epic | undefined {
    const children = this.children?.get(output);
    if (children && children.length > 1) children.push(children.shift()!);
    return children?.at(-1);
  }

  entry(): EpicEntry {
    if (!this.known) {
      this.known = this.session.epics.entryFor(this);
      this.known.open += this.open;
      if (this.open > 0) this.update({ status: 'running' });
      this.publish();
    }
    return this.known;
  }

  /** A combiner with nothing of its own has no record, and its epics count as its parent's. */
  recordedId(): EpicId {
    return this.known?.record.id ?? this.parent?.recordedId() ?? 0;
  }

  update(change: Partial<EpicRecord>): void {
    this.session.structure.epics.update(this.entry().record, change);
  }

  /** What is inside `defer`, or comes through a subject, only shows after the record was made. */
  publish(): void {
    if (this.known)
      this.update({
        site: this.session.structure.siteOf(this.stack),
        combiner: this.isCombiner || undefined,
      });
  }

  started(): void {
    this.open++;
    if (!this.known) return;
    this.known.open++;
    this.update({ status: 'running' });
  }

  ended(kind: Kind, wasCutShort: boolean): void {
    this.open--;
    if (!this.known) return;
    this.known.open--;
    this.known.wasCutShort = wasCutShort || kind === Kind.Unsubscribe;
    if (kind === Kind.Error) this.update({ status: 'errored' });
    else if (this.known.open === 0 && this.known.record.status === 'running') {
      this.update({ status: kind === Kind.Complete ? 'completed' : 'stopped' });
    }
  }

  /** An output belongs to the innermost epic that it left. */
  claim(cause: Cause): Cause {
    for (let maker = cause.epic; maker; maker = maker.parent) if (maker === this) return cause;
    return { event: cause.event, trigger: cause.trigger, links: cause.links, epic: this };
  }
}
