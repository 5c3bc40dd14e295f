import { Kind } from '../../recording/protocol';
import { NO_CAUSE, type Cause } from '../tracking/cause';
import { causeOf, frameIn } from '../tracking/context';
import type { Feed } from '../tracking/feeds';
import type { Session } from '../tracking/session';
import { ABSENT, diffStates } from '../values/state-diff';

/** Records how the state changes, and which action produced the state that epics see. */
export class States implements Feed {
  readonly source = 'state$';
  readonly round = 0;
  private changeCount = 0;
  /** The action behind `state$.value`, which lags behind the store while redux-observable's queue is busy. */
  private cause: Cause = NO_CAUSE;
  /** The action behind the store's own state. */
  private newest: Cause = NO_CAUSE;
  private state: unknown = ABSENT;
  private queued: { state: unknown; cause: Cause }[] | null = null;
  private lastRead = '';

  constructor(readonly session: Session) {}

  /** How often the state has been seen to change. */
  get changes(): number {
    return this.changeCount;
  }

  causeAfter(): Cause {
    return this.cause;
  }

  /** Notes the store's state, and blames any change on `action`. `isLate` if it was not seen after the one before. */
  observe(state: unknown, action: Cause, isLate = false): void {
    if (Object.is(state, this.state)) return;
    const { log, values } = this.session;
    values.states[0] = state;
    const blamed = this.state === ABSENT ? 0 : action.event;
    log.add(Kind.State, Number(isLate), 0, 0, blamed, blamed, diffStates(values, this.state, state), 0);
    this.changeCount++;
    this.state = state;
    this.newest = action;
    this.queued?.push({ state, cause: action });
  }

  /** From now on `state$` reports each value that it takes. */
  follow(): void {
    this.queued ??= [];
    if (this.queued.length === 0) this.cause = this.newest;
  }

  /** `state$` has taken a state, and is about to emit it. */
  published(state: unknown): void {
    let entry = this.queued?.shift();
    while (entry && !Object.is(entry.state, state)) entry = this.queued!.shift();
    this.cause = entry?.cause ?? this.newest;
    this.session.values.states[1] = state;
  }

  /** Code is reading `state$.value`. One event is enough for each operator and value that it handles. */
  read(): void {
    const frame = frameIn(this.session);
    if (!frame || frame.watch.feed) return;
    const { owner } = frame.watch;
    const trigger = causeOf(frame).trigger?.event ?? 0;
    const read = `${owner?.id} ${trigger} ${this.cause.event}`;
    if (!owner || read === this.lastRead) return;
    this.lastRead = read;
    this.session.log.add(Kind.StateRead, 0, owner.lane!.id, owner.id, this.cause.event, trigger, 0, 0);
  }
}
