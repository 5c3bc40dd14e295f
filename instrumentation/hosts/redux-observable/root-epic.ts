import type { Transport } from '../../../recording/protocol';
import type { InspectOptions } from '../../options';
import { addHidden } from '../../platform/built-ins';
import { Aside, removableWrapper } from '../../rxjs/stepping-aside';
import { isStream, sourceBehind, type Stream, type Subscriber } from '../../rxjs/types';
import { NO_CAUSE, type Cause } from '../../tracking/cause';
import { context, outsideEpics, type Frame } from '../../tracking/context';
import { isTooDeep, stepAside } from '../../tracking/depth';
import { feedBehind } from '../../tracking/feeds';
import { typeOf, type Sender } from '../dispatches';
import { hookStore } from '../hook-store';
import { Inspection } from '../inspection';
import type { Hop } from '../loops';
import { ActionFeed, subjectBehind } from './action-feed';
import { isStore, LegacyStore } from './legacy-store';
import { adoptActionStream, runRoot, standInFor, type EpicFunction } from './run-root';
import { watchStateStream } from './state-stream';

/** By their feeds. */
const watchers = new WeakMap<object, StreamWatcher>();

export function inspectRootEpic(
  root: EpicFunction,
  options: InspectOptions,
  transport: Transport,
): EpicFunction {
  return standInFor(root, function (this: unknown, ...args: unknown[]): unknown {
    const [action$, state] = args;
    // Inside an epic that is being recorded, this one is found like any other.
    if (context.frame || !hookStore(action$)) return root.apply(this, args);
    const feed = feedBehind(action$);
    const watcher = feed ? watchers.get(feed) : new StreamWatcher(options, transport, action$, state);
    if (!watcher) return root.apply(this, args);
    return runRoot(watcher.inspection, root, this, args, (start, subscriber) =>
      watcher.starting(start, subscriber),
    );
  });
}

/** Learns of actions and states from `action$` and `state$` alone, which get them after the reducers. */
class StreamWatcher {
  readonly inspection: Inspection;
  private readonly feed: ActionFeed;
  /** Before 1.0, an output goes to the store at once. */
  private readonly hasQueue: boolean;
  private legacyStore: LegacyStore | undefined;
  /** Actions that have changed the state and have not reached `action$`, as happens when the queue is idle. */
  private readonly early: { cause: Cause; fill: (type: string, value: string) => void }[] = [];
  private arriving: { sender: Sender; wasQueued: boolean } | null = null;
  private hasStarted = false;
  /** While a store with no queue starts its first root: the output that has just been recorded. */
  private startUp: { action?: unknown; cause?: Cause } | null = null;

  constructor(options: InspectOptions, transport: Transport, action$: Stream, state: unknown) {
    this.inspection = new Inspection(options, transport, {
      mode: 'root-epic',
      output: (frame) => this.output(frame),
      adaptArguments: isStore(state)
        ? (epic, args) => this.legacyStore?.argumentsFor(epic, args) ?? args
        : undefined,
    });
    this.feed = new ActionFeed(this.inspection.session);
    this.hasQueue = sourceBehind(action$) !== subjectBehind(action$);
    watchers.set(this.feed, this);
    this.inspection.session.guard(() => this.attach(action$, state));
  }

  /** With no queue, the first root starts while the store is being made. Its outputs then go past `action$`. */
  starting(start: () => void, subscriber: Subscriber): void {
    // What a root emits is dispatched, and there is no other way to the store.
    this.inspection.controls.dispatch = (action) =>
      subscriber.closed
        ? 'No root epic is running, and the store is known only through it.'
        : subscriber.next(action);
    if (!this.hasQueue && !this.hasStarted) this.startUp = {};
    this.hasStarted = true;
    try {
      start();
    } finally {
      this.startUp = null;
    }
  }

  private attach(action$: Stream, state: unknown): void {
    const { inspection } = this;
    const subject = subjectBehind(action$);
    this.surround(subject);
    // These two come before every epic. The first has run by the time of the second only if the queue is idle.
    action$.subscribe(() => this.arriving && (this.arriving.wasQueued = false));
    subject.subscribe((action: unknown) => inspection.session.guard(() => this.record(action)));
    adoptActionStream(this.feed, action$);
    if (isStream(state)) watchStateStream(inspection, state, this.stateChanged);
    else if (isStore(state)) this.legacyStore = new LegacyStore(inspection, state);
  }

  private output(frame: Frame): void {
    const { dispatches } = this.inspection;
    const type = typeOf(frame.value);
    // Without the middleware nothing else would see it.
    if (type === undefined) dispatches.stray(frame);
    else if (!this.startUp) dispatches.expect(frame);
    else
      this.startUp = { action: frame.value, cause: dispatches.record(frame.value, type, { output: frame }) };
  }

  private surround(subject: Stream): void {
    const { feed } = this;
    const { session, dispatches } = this.inspection;
    const next = (original: (action: unknown) => unknown, _: unknown, [action]: [unknown]): unknown => {
      const isDeep = isTooDeep();
      const outer = feed.enter(NO_CAUSE);
      session.guard(() => {
        if (isDeep) return;
        const sender = dispatches.begin() ?? this.legacyStore?.takeSender(typeOf(action));
        const isKnown = sender ?? dispatches.isExpected(action);
        this.arriving = {
          sender: sender ?? { site: isKnown ? 0 : dispatches.callSite(next) },
          wasQueued: true,
        };
      });
      const work = original.bind(subject, action);
      try {
        return outsideEpics(isDeep ? () => stepAside(session, Aside.All, work) : work);
      } finally {
        feed.leave(outer);
      }
    };
    addHidden(subject, 'next', removableWrapper(subject.next as (action: unknown) => unknown, next));
  }

  private record(action: unknown): void {
    const { dispatches, session } = this.inspection;
    const { arriving, startUp } = this;
    this.arriving = null;
    if (!arriving) return;
    const type = typeOf(action);
    const early = arriving.wasQueued ? undefined : this.early.pop();
    let cause = early?.cause ?? (startUp?.action === action ? startUp?.cause : undefined);
    if (early) {
      (early.cause.trigger as Hop).type = type ?? '';
      early.fill(type ?? '', session.values.write(action, early.cause.event));
    } else if (!cause && type !== undefined) {
      const { sender } = arriving;
      const output = sender.epic
        ? undefined
        : (dispatches.takeOutput(action) ?? dispatches.takeOutputOfType(type));
      cause = dispatches.record(action, type, output ? { output } : sender);
    }
    if (!cause) return;
    this.feed.enter(cause);
    this.legacyStore?.noteAction(cause);
  }

  private readonly stateChanged = (state: unknown): void => {
    const { dispatches, session, states } = this.inspection;
    // Each queued action's state is just ahead of it.
    let cause = this.feed.nextInQueue;
    if (!cause) {
      const output = this.hasQueue || context.frame ? undefined : dispatches.takeLeavingOutput();
      const sender =
        dispatches.begin() ?? (output ? { output } : { site: dispatches.callSite(this.stateChanged) });
      cause = dispatches.record(undefined, '', sender);
      this.early.push({ cause, fill: session.log.reserveAction() });
    }
    states.observe(state, cause);
    states.published(state);
  };
}
