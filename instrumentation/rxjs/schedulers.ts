import { patch } from '../platform/built-ins';
import { isScheduledTask } from './subscribers';
import { operatorOf, sourceBehind, type Stream } from './types';

type Schedule = (this: object, state: unknown, delay?: number) => unknown;
type Execute = (this: object, ...args: unknown[]) => unknown;

/** Hears of the timers of RxJS's schedulers. `Timer` is whatever it wants to remember about one. */
export interface TimerListener<Timer> {
  /** `earlier` is set for a task that repeats. Undefined leaves the timer alone. */
  set(delay: number, earlier: Timer | undefined): Timer | undefined;
  /** Must call `work`, and return what it returns. */
  fire(timer: Timer, work: () => unknown): unknown;
}

const TIMER = Symbol('epicscope.timer');
const hooked = new WeakSet<object>();

/** Hooks the schedulers of a copy of RxJS, given one of its streams that is `observeOn(queueScheduler)`. */
export function hookSchedulers<Timer>(queuedStream: Stream, listener: TimerListener<Timer>): void {
  // A queued task with no delay has its own `schedule` and `execute`, so the queue pays nothing.
  const queued = queueTaskPrototypeOf(queuedStream);
  const timed = queued && (Object.getPrototypeOf(queued) as object);
  if (!timed || hooked.has(timed)) return;
  hooked.add(timed);

  type Task = { [TIMER]?: Timer };
  patch<Schedule>(timed, 'schedule', (original) => {
    return function schedule(this: Task, state, delay = 0) {
      const timer = Object.getPrototypeOf(this) === queued ? undefined : listener.set(delay, this[TIMER]);
      if (timer) this[TIMER] = timer;
      return original.call(this, state, delay);
    };
  });
  patch<Execute>(timed, 'execute', (original) => {
    return function execute(this: Task, ...args) {
      const timer = this[TIMER];
      return timer ? listener.fire(timer, () => original.apply(this, args)) : original.apply(this, args);
    };
  });
}

function queueTaskPrototypeOf(stream: Stream): object | undefined {
  const operator = operatorOf(stream);
  if (typeof operator !== 'function') {
    const source = sourceBehind(stream);
    const legacy =
      source && (operatorOf(source) as { scheduler?: { SchedulerAction?: { prototype: object } } });
    return legacy?.scheduler?.SchedulerAction?.prototype;
  }

  // RxJS 7 hides the scheduler in a closure, but gives each task to the subscriber: run it on an empty source.
  let task: object | undefined;
  const ignore = (): void => {};
  const add = (teardown: object): unknown => (isScheduledTask(teardown) ? (task = teardown) : undefined);
  const subscriber = {
    closed: false,
    add,
    remove: ignore,
    unsubscribe: ignore,
    complete: ignore,
    error: ignore,
  };
  operator.call(subscriber, { subscribe: (observer: { complete(): void }) => observer.complete() });
  return task && (Object.getPrototypeOf(task) as object);
}
