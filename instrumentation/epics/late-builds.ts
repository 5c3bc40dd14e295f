import type { Subscriber } from '../rxjs/types';
import { context, Signal, type Frame } from '../tracking/context';
import { Relation, type Watch } from '../tracking/watch';
import { downToFunction, duringBuild, type Build } from './build';
import { Epic } from './epic';
import { calleeOf } from './hand-written';

/** The build, if any, that each delivery to a root is running. */
const lateBuilds = new WeakMap<Frame, Build>();

/** Delivers a value to an operator of a root, which may call epics with it: a subject of epics, or a lazy root. */
export function deliverToCombiner(frame: Frame, subscriber: Subscriber): void {
  const { watch, value, from } = frame;
  const { epic: root } = watch;
  const isFunction = typeof value === 'function';
  const mayCall = isFunction || (watch.family !== 'pass' && watch.isPiped);
  if (
    from!.relation !== Relation.Source ||
    from!.isTransparent ||
    !mayCall ||
    frame.cause.epic ||
    isInInner(watch)
  ) {
    subscriber.next(value);
    return;
  }
  // In `map((epic) => epic(…)), mergeAll()` the call was made one step upstream.
  if (context.build?.epic.parent === root && context.build.epic.fn && !isFunction) {
    lateBuilds.set(frame, context.build);
    subscriber.next(value);
    return;
  }
  root.useChance();
  const candidate = root.session.guard(() => new Epic(root.session, root, isFunction ? value : null));
  if (!candidate) return subscriber.next(value);
  const build: Build = { epic: candidate, pipes: [], trim: downToFunction(candidate.name) };
  lateBuilds.set(frame, build);
  duringBuild(build, () => subscriber.next(value));
}

function isInInner(watch: Watch | null): boolean {
  return (
    watch !== null && !watch.outputOf && (watch.relation === Relation.Inner || isInInner(watch.consumer))
  );
}

/** The epic whose output a new subscription is, if it is one. `frame` is the consumer's own. */
export function epicOpenedBy(watch: Watch, consumer: Watch, frame: Frame | null): Epic | undefined {
  const { epic: combiner } = consumer;
  if (combiner.mayBuildLate && watch.relation === Relation.Inner && frame) {
    const late = lateEpic(frame);
    if (late) return late;
  }
  if (!combiner.isCombiner) return undefined;
  // RxJS wraps a promise, or a stream of another copy, so then the value that went in is what tells.
  const given = frame?.signal === Signal.Next && watch.relation === Relation.Branch ? frame.value : undefined;
  return combiner.childReturning(watch.stream) ?? (given ? combiner.childReturning(given) : undefined);
}

function lateEpic(frame: Frame): Epic | undefined {
  const build = lateBuilds.get(frame);
  if (!build) return undefined;
  const { epic, pipes } = build;
  const calledOne = epic.fn
    ? epic.listens || !frame.cause.trigger || /epic/i.test(epic.name)
    : epic.listens &&
      pipes.some((pipe) => /epic/i.test(calleeOf(pipe)) && calleeOf(pipe) !== epic.parent!.name);
  if (!epic.isCombiner && !calledOne) return undefined;
  epic.parent!.buildsLate();
  return epic;
}

/** A subscription to an epic may build it, inside `defer`. */
export function subscribeToEpic(epic: Epic, subscribe: () => unknown): unknown {
  if (epic.listens) return subscribe();
  const build: Build = { epic, pipes: [], trim: (frames) => frames.slice(0, 2) };
  try {
    return duringBuild(build, subscribe);
  } finally {
    epic.session.guard(() => epic.publish());
  }
}
