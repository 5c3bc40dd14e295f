// Records the timers that epics set. Causes never come from here: who set a timer says nothing about a value.
import { Kind, TimerStep, type EventId } from '../../recording/protocol';
import { hookSchedulers, type TimerListener } from '../rxjs/schedulers';
import type { Stream } from '../rxjs/types';
import { beginTurn, context } from '../tracking/context';
import type { Watch } from '../tracking/watch';

interface Timer {
  watch: Watch;
  set: EventId;
}

/** The owner of the timer that is running: `bufferTime` sets its next one from there. */
let firing: Watch | undefined;

const listener: TimerListener<Timer> = {
  set(delay, earlier) {
    const watch = earlier?.watch ?? context.frame?.watch ?? (context.depth === 1 ? firing : undefined);
    return (
      watch && { watch, set: logTimer(watch, TimerStep.Set, 0, `${Number.isFinite(delay) ? delay : 0}`) }
    );
  },

  fire({ watch, set }, work) {
    beginTurn(watch.session);
    logTimer(watch, TimerStep.Fired, set, 0);
    const outer = firing;
    firing = watch;
    // All that one timer does is one turn, at one time.
    context.depth++;
    try {
      return work();
    } finally {
      context.depth--;
      firing = outer;
    }
  },
};

/** `queuedStream` is any `observeOn(queueScheduler)`, which is the only way from a stream to the schedulers. */
export function watchTimers(queuedStream: Stream): void {
  hookSchedulers(queuedStream, listener);
}

function logTimer({ session, owner }: Watch, step: number, cause: EventId, value: string | 0): EventId {
  const event = session.guard(() =>
    session.log.add(Kind.Timer, step, 0, owner?.id ?? 0, cause, 0, value, owner?.lane!.id ?? 0),
  );
  return event ?? 0;
}
