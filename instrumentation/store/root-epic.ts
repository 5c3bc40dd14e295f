import type { Transport } from '../../recording/protocol';
import type { InspectOptions } from '../options';
import { isStream, type Stream } from '../rxjs/types';
import { Session } from '../session';
import { NO_CAUSE, type Cause } from '../tracking/cause';
import { context, outsideEpics, type Frame } from '../tracking/context';
import { typeOf } from './dispatches';
import { adoptActionStream, isKnownStream, runRoot, standInFor, type EpicFunction } from './run-root';
import { sessionOf, subjectBehind, watchStateStream } from './store-streams';

export function inspectRootEpic(
  root: EpicFunction,
  options: InspectOptions,
  transport: Transport,
): EpicFunction {
  return standInFor(root, function (this: unknown, ...args: unknown[]): unknown {
    const [action$, state] = args;
    // Inside an epic that is being recorded, this one is found like any other.
    if (context.frame || !isKnownStream(action$)) return root.apply(this, args);
    let session = sessionOf(action$);
    if (!session) {
      const created = (session = new Session(options, transport, 'root-epic'));
      created.guard(() => new StreamWatcher(created).attach(action$, state));
    }
    return runRoot(session, root, this, args);
  });
}

/** Learns of actions and states from `action$` and `state$` alone, which get them after the reducers. */
class StreamWatcher {
  /** Actions that wait in redux-observable's queue. Each one's state is just ahead of it. */
  private readonly queued: Cause[] = [];
  /** An action that has changed the state and has not reached `action$`, as happens when the queue is idle. */
  private early: { cause: Cause; fill: (type: string, value: string) => void } | null = null;
  private arriving: { frame: Frame | null; site: number; wasQueued: boolean } | null = null;
  private getState: (() => unknown) | null = null;

  constructor(private readonly session: Session) {}

  attach(action$: Stream, state: unknown): void {
    const { session } = this;
    const subject = subjectBehind(action$);
    this.surround(subject);
    // These two come before every epic. The first has run by the time of the second only if the queue is idle.
    action$.subscribe(() => {
      if (this.arriving) this.arriving.wasQueued = false;
      else this.queued.shift();
    });
    subject.subscribe((action: unknown) => session.guard(() => this.record(action)));
    adoptActionStream(session, action$);

    if (isStream(state)) {
      session.states.observe(state.value, NO_CAUSE);
      watchStateStream(state, session, this.stateChanged);
    } else if (typeof (state as { getState?: unknown } | undefined)?.getState === 'function') {
      // redux-observable 0.x gives epics the store.
      this.getState = () => (state as { getState(): unknown }).getState();
      session.states.observe(this.getState(), NO_CAUSE);
    }
  }

  private surround(subject: Stream): void {
    const { session } = this;
    const { dispatches } = session;
    const prototype = Object.getPrototypeOf(subject) as { next(action: unknown): void };
    const next = (action: unknown): void => {
      const outer = dispatches.current;
      dispatches.current = NO_CAUSE;
      session.guard(() => {
        const frame = dispatches.begin();
        const site = frame || dispatches.isExpected(action) ? 0 : dispatches.callSite(next);
        this.arriving = { frame, site, wasQueued: true };
      });
      try {
        outsideEpics(() => prototype.next.call(subject, action));
      } finally {
        dispatches.current = outer;
      }
    };
    subject.next = next;
  }

  private record(action: unknown): void {
    const { dispatches, values, states } = this.session;
    const { frame, site, wasQueued } = this.arriving!;
    const type = typeOf(action);
    this.arriving = null;
    if (this.early && !wasQueued) {
      dispatches.current = this.early.cause;
      this.early.cause.trigger!.type = type ?? '';
      this.early.fill(type ?? '', values.write(action));
      this.early = null;
    } else if (type !== undefined) {
      const output = frame ? undefined : (dispatches.takeOutput(action) ?? dispatches.takeOutputOfType(type));
      dispatches.current = dispatches.record(action, type, output, frame, output ? 0 : site);
    }
    if (wasQueued) this.queued.push(dispatches.current);
    if (this.getState) states.observe(this.getState(), dispatches.current);
  }

  private readonly stateChanged = (state: unknown): void => {
    const { dispatches, log, states } = this.session;
    let cause = this.queued[0];
    if (!cause) {
      const frame = dispatches.begin();
      cause = dispatches.record(
        undefined,
        '',
        undefined,
        frame,
        frame ? 0 : dispatches.callSite(this.stateChanged),
      );
      this.early = { cause, fill: log.reserveAction() };
    }
    states.observe(state, cause);
    states.published(state);
  };
}
