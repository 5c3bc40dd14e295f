import { Fate, Kind, TimerStep, type EventId, type Milliseconds } from '../../protocol';
import type { Moment, Wait } from '../scenario';
import type { Scope } from '../scope';

/** A real timer may fire this late. One that has not fired by then was cleared. */
const MAX_LATENESS: Milliseconds = 100;

/** These clear their timer when a value gets through or a new one starts. */
const RESTARTS = /^(timeout(With)?|debounce|bufferTime|windowTime)$/;

interface Timer {
  anchor: Moment;
  delay: Milliseconds;
  subscription: EventId;
  debounces: boolean;
}

/** Follows an epic's RxJS timers from being set until they fire or are cleared. */
export class TimerLog {
  private readonly waits: Wait[] = [];
  /** By Set event. */
  private readonly running = new Map<EventId, Timer>();

  constructor(private readonly scope: Scope) {}

  get isIdle(): boolean {
    return this.running.size === 0;
  }

  set(event: EventId, moment: Moment): void {
    const { recording } = this.scope;
    if (this.running.has(event)) return;
    const delay = recording.valueOf(event);
    const name = this.scope.nameOf(recording.events.by(event));
    const subscription = recording.events.subscription(event);
    // An interval is set again even if its last value ended the subscription.
    const end = recording.events.end(subscription);
    if (end && end < event) return;
    if (RESTARTS.test(name)) this.clear(subscription, moment);
    this.running.set(event, {
      anchor: moment,
      delay: typeof delay === 'number' ? Math.max(0, Math.floor(delay)) : 0,
      subscription,
      debounces: name === 'debounceTime',
    });
  }

  /** The wait that a Fired event ends. Null if the epic noticed nothing, undefined if its start is not known. */
  fire(event: EventId): Timer | null | undefined {
    const { events } = this.scope.recording;
    const timer = this.running.get(events.cause(event));
    this.running.delete(events.cause(event));
    const next = event + 1;
    const isSetAgain =
      events.kind(next) === Kind.Timer &&
      events.detail(next) === TimerStep.Set &&
      events.subscription(next) === timer?.subscription;
    if (!timer?.debounces || !isSetAgain) return timer;
    // `debounceTime` keeps one timer and then waits out the rest, a duration that has the clock's jitter in it.
    this.running.set(next, timer);
    return null;
  }

  /** Takes any other event of the epic. */
  notice(event: EventId, moment: Moment): void {
    const { events } = this.scope.recording;
    const [kind, subscription] = [events.kind(event), events.subscription(event)];
    if (events.end(subscription) === event) {
      this.clear(subscription, moment);
    } else if (kind === Kind.Next && this.scope.nameOf(events.operator(event)).startsWith('timeout')) {
      this.clear(subscription, moment);
    } else if (kind === Kind.Fate && events.detail(event) === Fate.Held) {
      for (const timer of this.running.values()) {
        if (!timer.debounces || timer.subscription !== subscription) continue;
        this.waits.push({ anchor: timer.anchor, delay: timer.delay, until: moment });
        timer.anchor = moment;
      }
    }
  }

  /** Forgets the timers that were cleared with no event to show it, such as the loser of a `race`. */
  expire(moments: Moment[], now: Milliseconds): void {
    for (const [event, { anchor, delay, debounces }] of this.running) {
      const due = anchor.time + delay;
      if (debounces || now <= due + MAX_LATENESS || this.scope.recording.events.effects(event).length > 0)
        continue;
      this.running.delete(event);
      this.waits.push({ anchor, delay, until: moments.findLast(({ time }) => time < due) ?? anchor });
    }
  }

  finish(): Wait[] {
    return [
      ...this.waits,
      ...[...this.running.values()].map(({ anchor, delay }) => ({ anchor, delay, until: null })),
    ];
  }

  private clear(subscription: EventId, until: Moment): void {
    for (const [event, timer] of this.running) {
      if (timer.subscription !== subscription) continue;
      this.running.delete(event);
      this.waits.push({ anchor: timer.anchor, delay: timer.delay, until });
    }
  }
}
