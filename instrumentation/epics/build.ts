import { framesBelow, functionNameIn } from '../call-sites';
import { hookCopyOf } from '../rxjs/hooks';
import { isStream, type Stream, type Subscriber } from '../rxjs/types';
import { stageOf } from '../rxjs/stages';
import { storeSourceOf } from '../store/store-streams';
import { NO_CAUSE } from '../tracking/cause';
import { causeOf, context, Frame, Signal } from '../tracking/context';
import { Watch } from '../tracking/watch';
import { textProperty } from '../values/properties';
import { whileWatchingCombiners } from './combiners';
import type { Epic } from './epic';
import { splitHandWritten } from './hand-written';

const MAX_FRAMES = 24;

/** A `.pipe(` that ran while an epic was being built. */
export interface BuiltPipe {
  result: unknown;
  /** Innermost first, down to the function that was called as the epic. */
  frames: string[];
  /** Its chain starts from `action$` or `state$`. */
  listens: boolean;
}

export interface Build {
  epic: Epic;
  pipes: BuiltPipe[];
  /** Cuts the frames below the epic's function off a stack. */
  trim(frames: string[]): string[];
}

/** Every build goes through this one call, so its frame marks where the app's part of a stack begins. Bound, so that no minifier inlines it. */
const invoke = ((work: () => unknown): unknown => work()).bind(null);

/** The file, line and column of that call. */
let marker = '';

/** Trims a stack to the frames above `invoke`, less `skipped` that belong to the caller. */
function aboveMarker(skipped: number): Build['trim'] {
  // A printer that maps stacks may be installed at any time, and may name a frame by its neighbour.
  if (skipped === 0 || !marker) {
    marker = invoke(function probe(): unknown {
      return /[^ (@]*$/.exec(framesBelow(probe, 1)[0]?.replace(/\)$/, '') ?? '')![0];
    }) as string;
  }
  return (frames) => {
    const end = frames.findIndex((frame) => frame.endsWith(marker) || frame.endsWith(`${marker})`));
    return end < 0 ? frames : frames.slice(0, Math.max(0, end - skipped));
  };
}

/** Calls an epic's function, and learns what it builds. `callers` frames stand between `call` and that function. */
export function buildEpic(epic: Epic, call: () => unknown, callers: number): unknown {
  const { session } = epic;
  const { frame } = context;
  const opener = frame?.watch.session === session ? causeOf(frame) : NO_CAUSE;
  // What the function subscribes to or dispatches by hand belongs to the epic too.
  const body = new Watch({} as Stream, {} as Subscriber, null, epic);
  const build: Build = { epic, pipes: [], trim: session.guard(() => aboveMarker(callers)) ?? (() => []) };
  body.opener = opener;

  context.frame = new Frame(body, Signal.Complete, null, opener, undefined, 0);
  try {
    const output = duringBuild(build, () => invoke(call));
    session.guard(() => finish(build, output));
    return output;
  } catch (error) {
    session.guard(() => {
      const message = textProperty(error, 'message') || String(error);
      // `combineEpics` checks what an epic returns before this sees it.
      const kind = message.includes('does not return a stream') ? 'no-stream' : 'threw';
      if (!epic.isCombiner) fail(epic, kind, message);
    });
    throw error;
  } finally {
    context.frame = frame;
  }
}

export function duringBuild<T>(build: Build, work: () => T): T {
  const outer = context.build;
  context.build = build;
  context.depth++;
  try {
    return whileWatchingCombiners(work);
  } finally {
    context.depth--;
    context.build = outer;
  }
}

function finish(build: Build, output: unknown): void {
  if (!output) fail(build.epic, 'no-stream', `It returned ${String(output as undefined)}.`);
  if (isStream(output)) hookCopyOf(output);
  splitHandWritten(build, output);
}

function fail(epic: Epic, kind: 'threw' | 'no-stream', message: string): void {
  const hidden = epic.session.values.redactor?.hidesValue(message);
  epic.update({
    status: 'errored',
    failure: { kind, message: hidden ? '[redacted]' : message.slice(0, 500) },
  });
}

/** Keeps the stack of a `.pipe(` for naming. The deepest one that listens is least likely a wrapper's. */
export function notePipe(receiver: Stream, result: unknown, callee: (...args: never[]) => unknown): void {
  const build = context.build!;
  if (context.frame!.watch.epic !== build.epic && context.frame!.watch.epic !== build.epic.parent) return;
  const frames = build.trim(framesBelow(callee, MAX_FRAMES));
  if (frames.length === 0) return;
  const pipe = { result, frames, listens: startsFromStore(receiver) };
  build.pipes.push(pipe);
  const { epic } = build;
  if (epic.frames.length === 0 || (pipe.listens && (!epic.listens || frames.length > epic.frames.length))) {
    epic.frames = frames;
    epic.listens = pipe.listens;
  }
}

function startsFromStore(stream: Stream): boolean {
  const upstream = stageOf(stream)?.upstream ?? stream.source;
  return storeSourceOf(stream) !== undefined || (upstream !== undefined && startsFromStore(upstream));
}

/** Where RxJS's frames lie between ours and the epic's, its name is all there is to go by. */
export function downToFunction(name: string): Build['trim'] {
  return (frames) =>
    frames.slice(0, Math.max(0, name ? frames.findIndex((frame) => functionNameIn(frame) === name) : 0) + 1);
}
