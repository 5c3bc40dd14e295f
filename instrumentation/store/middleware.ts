import type { Transport } from '../../recording/protocol';
import type { InspectOptions } from '../options';
import { isStream } from '../rxjs/types';
import { Session } from '../session';
import { NO_CAUSE, type Cause } from '../tracking/cause';
import { causeOf, outsideEpics, type Frame } from '../tracking/context';
import { typeOf, type Output } from './dispatches';
import { mayContinue } from './loops';
import { adoptActionStream, isKnownStream, runRoot, standInFor, type EpicFunction } from './run-root';
import { sessionOf, watchStateStream } from './store-streams';

type Dispatch = (action: unknown, ...rest: unknown[]) => unknown;

interface StoreApi {
  getState(): unknown;
  dispatch: Dispatch;
}

export interface EpicMiddleware {
  (store: StoreApi): (next: Dispatch) => Dispatch;
  run(rootEpic: EpicFunction): void;
}

export function inspectMiddleware(
  middleware: EpicMiddleware,
  options: InspectOptions,
  transport: Transport,
): EpicMiddleware {
  const session = new Session(options, transport, 'middleware');
  const inspected = (store: StoreApi): ((next: Dispatch) => Dispatch) =>
    new StoreWatcher(session, store).apply(middleware);

  function run(root: EpicFunction): void {
    if (typeof root !== 'function') return middleware.run(root);
    const watched = standInFor(root, function (this: unknown, ...args: unknown[]): unknown {
      const [action$, state$] = args;
      if (!session.active || !isKnownStream(action$)) return root.apply(this, args);
      session.guard(() => {
        if (sessionOf(action$)) return;
        adoptActionStream(session, action$);
        session.states.follow();
        if (isStream(state$)) watchStateStream(state$, session, (state) => session.states.published(state));
      });
      return runRoot(session, root, this, args);
    });
    middleware.run(watched);
  }
  return Object.assign(inspected, middleware, { run });
}

/** Stands on both sides of the epic middleware in one store. */
class StoreWatcher {
  /** The output that is being dispatched, until it has passed the middleware before this one. */
  private output: Output | undefined;
  /** The action that the reducers, and then the store's subscribers, are handling. */
  private reducing: Cause = NO_CAUSE;

  constructor(
    private readonly session: Session,
    private readonly store: StoreApi,
  ) {}

  apply(middleware: EpicMiddleware): (next: Dispatch) => Dispatch {
    const { session, store } = this;
    session.guard(() => {
      session.updateInfo({ storeCount: session.info.storeCount + 1 });
      this.observeState();
    });
    const link = middleware({ ...store, dispatch: (...args) => this.dispatchOutput(args) });
    return (next) => this.around(link((...args) => this.reduce(next, args)));
  }

  private dispatchOutput(args: Parameters<Dispatch>): unknown {
    const { session } = this;
    const { dispatches } = session;
    const outer = this.output;
    const output = session.guard(() => dispatches.takeOutput(args[0]));
    const stray =
      output && typeOf(output.value) === undefined
        ? session.guard(() => dispatches.stray(output))
        : undefined;
    this.output = stray ? undefined : output;
    try {
      return this.store.dispatch(...args);
    } catch (error) {
      // A middleware before this one threw, so the action has no event yet.
      const unseen = this.output;
      session.guard(() => {
        const failed =
          stray ?? (unseen && dispatches.record(unseen.value, typeOf(unseen.value)!, unseen, null, 0));
        if (failed) dispatches.threw(failed, error);
      });
      throw error;
    } finally {
      this.output = outer;
    }
  }

  private around(handle: Dispatch): Dispatch {
    const { session } = this;
    const { dispatches } = session;
    const dispatch: Dispatch = (...args) => {
      const cause = session.guard(() => this.record(args[0], dispatch));
      if (cause === null) return args[0];
      const outer = dispatches.current;
      dispatches.current = cause ?? NO_CAUSE;
      try {
        return outsideEpics(() => handle(...args));
      } finally {
        dispatches.current = outer;
      }
    };
    return dispatch;
  }

  /** Null for an action that is dropped to break a loop. */
  private record(action: unknown, entry: Dispatch): Cause | null {
    const { session } = this;
    const { dispatches } = session;
    const frame: Frame | null = dispatches.begin();
    const type = typeOf(action);
    if (type === undefined) return NO_CAUSE;
    if (frame && !mayContinue(session, causeOf(frame))) return null;
    // A subscriber of the store is dispatching, so the action before has had its turn with the reducers.
    this.observeState();
    // An earlier middleware may hand on a copy.
    const output = !frame && this.output && typeOf(this.output.value) === type ? this.output : undefined;
    if (output) this.output = undefined;
    return dispatches.record(action, type, output, frame, output || frame ? 0 : dispatches.callSite(entry));
  }

  private reduce(next: Dispatch, args: Parameters<Dispatch>): unknown {
    const { session } = this;
    const outer = this.reducing;
    const action = session.dispatches.current;
    this.reducing = action;
    try {
      return next(...args);
    } catch (error) {
      if (action.event) session.guard(() => session.dispatches.threw(action, error));
      throw error;
    } finally {
      session.guard(() => this.observeState());
      this.reducing = outer;
    }
  }

  private observeState(): void {
    let state: unknown;
    try {
      state = this.store.getState();
    } catch {
      // Redux refuses while a reducer runs, and is about to refuse that reducer's dispatch too.
      return;
    }
    this.session.states.observe(state, this.reducing);
  }
}
