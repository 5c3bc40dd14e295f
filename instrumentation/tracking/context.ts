import type { EventId } from '../../recording/protocol';
import type { Build } from '../epics/build';
import type { Cause } from './cause';
import type { Watch } from './watch';

export const Signal = { Subscribe: 0, Next: 1, Error: 2, Complete: 3 } as const;
export type Signal = (typeof Signal)[keyof typeof Signal];

/** Says whose code is running, and what it is handling. */
export class Frame {
  /** The operator passed something on. */
  emitted = false;
  /** It subscribed to something. */
  opened = false;

  constructor(
    public watch: Watch,
    readonly signal: Signal,
    /** The subscription that delivered the signal. */
    public from: Watch | null,
    readonly cause: Cause,
    public value: unknown,
    /** The event that has a snapshot of `value`, if any. */
    readonly valueOwner: EventId,
  ) {}
}

export const context: {
  /** Null outside an epic's work, which includes reducers and subscribers of the store. */
  frame: Frame | null;
  /** Set while an epic's function runs. */
  build: Build | null;
  /** How many of our frames and dispatches are on the stack. */
  depth: number;
  /** Counts the times that the stack was empty of them: work in one turn had no pause. */
  turn: number;
} = { frame: null, build: null, depth: 0, turn: 0 };

/** What the running code acts on. A queue starts its next value while it handles the end of the last. */
export function causeOf({ watch, signal, cause }: Frame): Cause {
  return signal === Signal.Complete && watch.family === 'merge' ? (watch.held?.[0]?.cause ?? cause) : cause;
}

/** Runs code that is no part of any epic, whatever called it. */
export function outsideEpics<T>(work: () => T): T {
  const { frame, build } = context;
  context.frame = context.build = null;
  context.depth++;
  try {
    return work();
  } finally {
    context.depth--;
    context.frame = frame;
    context.build = build;
  }
}
