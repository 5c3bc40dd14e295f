import { Kind } from '../../recording/protocol';
import type { Session } from '../session';
import { NO_CAUSE, type Cause } from '../tracking/cause';
import { causeOf, context } from '../tracking/context';
import { ABSENT, diffStates } from '../values/state-diff';

/** Records how the state changes, and which action produced the state that epics see. */
export class States {
  /** The action behind `state$.value`, which lags behind the store while redux-observable's queue is busy. */
  cause: Cause = NO_CAUSE;
  /** The action behind the store's own state. */
  private newest: Cause = NO_CAUSE;
  private state: unknown = ABSENT;
  private queued: { state: unknown; cause: Cause }[] | null = null;
  private lastRead = '';

  constructor(private readonly session: Session) {}

  /** Notes the store's state, and blames any change on `action`. */
  observe(state: unknown, action: Cause): void {
    if (Object.is(state, this.state)) return;
    const { log, values } = this.session;
    values.states[0] = state;
    log.add(Kind.State, 0, 0, 0, action.event, action.event, diffStates(values, this.state, state), 0);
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
    const { frame } = context;
    if (frame?.watch.session !== this.session || frame.watch.source === 'state$') return;
    const { owner } = frame.watch;
    const trigger = causeOf(frame).trigger?.event ?? 0;
    const read = `${owner?.id} ${trigger} ${this.cause.event}`;
    if (!owner || read === this.lastRead) return;
    this.lastRead = read;
    this.session.log.add(Kind.StateRead, 0, owner.lane!.record.id, owner.id, this.cause.event, trigger, 0, 0);
  }
}
