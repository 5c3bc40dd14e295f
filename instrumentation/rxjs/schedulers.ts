import { Kind, TimerStep, type EventId } from '../../recording/protocol';
import { context } from '../tracking/context';
import type { Watch } from '../tracking/watch';
import type { Stream } from './types';

const TIMER = Symbol('epicscope.timer');

/** A piece of work on an RxJS scheduler. */
interface Task {
  schedule: (this: Task, state: unknown, delay?: number) => unknown;
  execute: (this: Task, ...args: unknown[]) => unknown;
  [TIMER]?: { watch: Watch; set: EventId };
}

/** The owner of the timer that is running: `bufferTime` sets its next one from there. */
let firing: Watch | undefined;
const hooked = new WeakSet<object>();

/** Records the timers that epics set. Causes never come from here: who set a timer says nothing about a value. */
export function hookSchedulers(action$: Stream): void {
  if (hooked.has(action$)) return;
  hooked.add(action$);
  // A queued task with no delay has its own `schedule` and `execute`, so the middleware's queue pays nothing.
  const queued = queueTaskPrototypeOf(action$);
  const timed = queued && (Object.getPrototypeOf(queued) as Task);
  if (!timed || hooked.has(timed)) return;
  hooked.add(timed);

  const { schedule, execute } = timed;
  timed.schedule = function (state, delay = 0): unknown {
    const watch = this[TIMER]?.watch ?? context.frame?.watch ?? (context.depth === 1 ? firing : undefined);
    if (watch && Object.getPrototypeOf(this) !== queued) {
      this[TIMER] = {
        watch,
        set: logTimer(watch, TimerStep.Set, 0, `${Number.isFinite(delay) ? delay : 0}`),
      };
    }
    return schedule.call(this, state, delay);
  };
  timed.execute = function (...args): unknown {
    const timer = this[TIMER];
    if (!timer) return execute.apply(this, args);
    logTimer(timer.watch, TimerStep.Fired, timer.set, 0);
    const outer = firing;
    firing = timer.watch;
    // All that one timer does is one turn, at one time.
    if (context.depth++ === 0) context.turn++;
    try {
      return execute.apply(this, args);
    } finally {
      context.depth--;
      firing = outer;
    }
  };
}

function logTimer({ session, owner }: Watch, step: number, cause: EventId, value: string | 0): EventId {
  const event = session.guard(() => {
    if (step === TimerStep.Fired) session.log.readClock();
    return session.log.add(Kind.Timer, step, 0, owner?.id ?? 0, cause, 0, value, owner?.lane?.record.id ?? 0);
  });
  return event ?? 0;
}

/** `action$` is `observeOn(queue)`, which is the only way from it to a scheduler. redux-observable 0.x has none. */
function queueTaskPrototypeOf(action$: Stream): object | undefined {
  const legacy = action$.source?.operator as
    { scheduler?: { SchedulerAction?: { prototype: object } } } | undefined;
  if (typeof action$.operator !== 'function') return legacy?.scheduler?.SchedulerAction?.prototype;

  // RxJS 7 hides the scheduler in a closure, but gives each task to the subscriber: run it on an empty source.
  let task: object | undefined;
  const ignore = (): void => {};
  const add = (teardown: object): unknown => ('work' in teardown ? (task = teardown) : undefined);
  const subscriber = {
    closed: false,
    add,
    remove: ignore,
    unsubscribe: ignore,
    complete: ignore,
    error: ignore,
  };
  action$.operator.call(subscriber, { subscribe: (observer: { complete(): void }) => observer.complete() });
  return task && (Object.getPrototypeOf(task) as object);
}
