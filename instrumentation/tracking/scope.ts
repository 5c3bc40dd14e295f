// What tracking needs of the layers above it, which it may not import.
import type { Command, EpicRecord, Kind, OperatorId } from '../../recording/protocol';
import type { Pipe } from '../rxjs/hooks';
import type { Observer, Stream, Subscriber } from '../rxjs/types';
import type { Frame, Signal } from './context';
import type { LaneParent } from './lanes';
import type { Relation } from './placement';
import type { Session } from './session';
import type { Watch } from './watch';

/** An epic, as the place that subscriptions belong to. */
export interface Scope {
  readonly session: Session;
  readonly parent: Scope | null;
  readonly name: string;
  readonly isCombiner: boolean;
  /** The stream that last called its epics, such as a `defer`. A restart subscribes to that again. */
  readonly combinesIn: Stream | undefined;
  /** Whether a value in this epic may start other epics, as in `epic$.pipe(mergeMap((epic) => epic(…)))`. */
  readonly mayBuildLate: boolean;
  /** The lane that its outputs leave by. */
  readonly lastOperator: OperatorId;
  entry(): ScopeEntry;
  leavesBy(operator: OperatorId): void;
  started(): void;
  ended(kind: Kind, wasCutShort: boolean): void;
}

/** An epic as a reader knows it. */
export interface ScopeEntry extends LaneParent {
  readonly record: EpicRecord;
}

/** A call of an epic's function that is under way. */
export interface Build {
  /** Gives the frame of the app's code that piped, if it took a stack. */
  piped(pipe: Pipe): string | undefined;
  /** Runs code that is no part of it, such as a dispatch. */
  suspended<T>(work: () => T): T;
}

/** Hears of pipes that run outside any epic's work, and may turn out to be an epic's. It never throws. */
export interface EarlyPipes {
  wants(receiver: Stream): boolean;
  piped(pipe: Pipe): void;
}

export interface EpicFinder {
  /** The epic whose output `stream` is, if it is one. `frame` is the consumer's own. */
  epicOpenedBy(stream: Stream, relation: Relation, consumer: Watch, frame: Frame | null): Scope | undefined;
  /** Must call `subscribe`, which may build the epic, and return what it returns. */
  subscribeTo(epic: Scope, subscribe: () => unknown): unknown;
  /** Must pass the frame's value to `observer`, which may call epics with it. */
  deliver(frame: Frame, observer: Observer): void;
}

/** Hears where an epic may queue microtasks that go on with its work. */
export interface MicrotaskListener {
  /** Code of the app's that may make a promise is about to run. */
  entering(watch: Watch): void;
  /** A stream with no source has been subscribed to, and has not ended at once. */
  leftWaiting(watch: Watch): void;
}

/** Does to the epics what the user has asked for in the panel. */
export interface Meddler {
  /** Before a stream is subscribed to, and after. */
  opened(watch: Watch): void;
  subscribed(watch: Watch): void;
  /** True if it keeps the notification back. It may hand it to the watch again later. */
  intercepts(watch: Watch, signal: Signal, value: unknown, isSubscribing: boolean): boolean;
  /** The frame's notification has been recorded, and its operator gets it next. */
  delivering(frame: Frame): void;
  ended(watch: Watch): void;
}

/** The store's side of a session. */
export interface Host {
  readonly finder: EpicFinder;
  /** Gives the reason, if it refuses. */
  obey(command: Command): string | undefined;
  /** Hears of a value that is leaving a root epic. False if it is to be dropped. */
  expect(frame: Frame): boolean;
  /** Whether the code that runs in this frame now is someone else's, so that what it subscribes to is not the epic's. */
  readonly disowns?: (frame: Frame) => boolean;
  /** May put an observer of its own between a stream and its subscriber. */
  intercept(stream: Stream, subscriber: Subscriber, consumer: Watch | null): Observer;
  /** Missing if requests are not recorded. */
  readonly microtasks?: MicrotaskListener;
}
