import { Kind, type EventId } from '../../recording/protocol';
import { lastOf } from '../platform/older-engines';
import { inMicrotasks, later } from '../platform/timers';
import type { Cause, Trigger } from '../tracking/cause';
import { context } from '../tracking/context';
import type { Scope } from '../tracking/scope';
import type { Session } from '../tracking/session';
import { SnapshotWriter } from '../values/snapshot-writer';
import type { States } from './states';

const MAX_HOPS = 1000;
// A loop that branches fills the queue long before any one chain is MAX_HOPS long. So does a wide walk that will
// end, but there no action comes back unchanged to an unchanged state.
const MAX_BURST_THAT_REPEATS = 20_000;
const MAX_BURST = 250_000;
const MIN_BRANCHING_HOPS = 8;
/** Smaller bursts are not worth comparing. */
const MIN_COMPARED_BURST = 256;
/** An output that comes in a later turn, and at least this much later, followed a pause. */
const PAUSE = 4;

/** An action, as a step in a chain of actions that trigger one another with no pause. */
export interface Hop extends Trigger {
  type: string;
  readonly epic: Scope | null;
  readonly turn: number;
  readonly time: number;
  /** Null after a pause, and once the chain has been reported. */
  readonly previous: Hop | null;
  readonly length: number;
  readonly burst: Burst;
  /** The action and the state that it met. Empty in a small burst. */
  readonly fingerprint: string;
}

/** Every action that follows from one action with no pause. */
interface Burst {
  size: number;
  isLoop: boolean;
  /** A later task ran, so the tab was not frozen: promises resolve without one. */
  hasYielded: boolean;
}

/** Finds actions that keep triggering one another. */
export class Loops {
  private newest: Hop | null = null;
  /** Set if the microtask that is running was queued during a dispatch, as React's render is. */
  private waker: Hop | null = null;
  private markers = 0;

  constructor(
    private readonly session: Session,
    private readonly states: States,
    private readonly breaks: boolean,
  ) {}

  /** `before` is an epic's trigger, or else the action whose subscriber is dispatching. */
  nextHop(event: EventId, action: unknown, type: string, epic: Scope | null, before?: Trigger | null): Hop {
    const led = (before ?? this.waker) as Hop | null;
    const last = led && !this.hasPaused(led) ? led : null;
    const burst = last?.burst ?? { size: 0, isLoop: false, hasYielded: false };
    if (++burst.size === 16) noteYield(burst);
    const isCompared = burst.size >= MIN_COMPARED_BURST && !burst.isLoop;
    return (this.newest = {
      event,
      type,
      epic,
      turn: context.turn,
      time: this.session.log.now,
      previous: burst.isLoop ? null : last,
      length: last ? last.length + 1 : 0,
      burst,
      fingerprint: isCompared
        ? JSON.stringify([this.states.changes, new SnapshotWriter(null, null).write(action)])
        : '',
    });
  }

  /**
   * Microtasks run in order, so those between a marker from here and one from `endDispatch` were queued by the
   * dispatch. False if it is not followed: in a flood of dispatches with no microtask between them, only one is.
   */
  beginDispatch(): boolean {
    if (this.markers > 0 && !this.waker) return false;
    this.mark(true);
    return true;
  }

  endDispatch(): void {
    this.mark(false);
  }

  /** Whether an epic's action may go on to the store. Reports a loop the first time that it shows. */
  mayContinue(cause: Cause): boolean {
    const trigger = cause.trigger as Hop | null;
    if (!trigger || trigger.length < MIN_BRANCHING_HOPS || this.hasPaused(trigger)) return true;
    const { burst } = trigger;
    if (!burst.isLoop && isEndless(trigger)) {
      const cycle = cycleBefore(trigger);
      if (!cycle) return true;
      burst.isLoop = true;
      this.report(cause, cycle);
    }
    return !(burst.isLoop && this.breaks);
  }

  /** It goes round more than once, since a subscriber may await something that is ready. */
  private mark(isStart: boolean): void {
    this.markers++;
    let rounds = 3;
    inMicrotasks(() => {
      this.waker = isStart ? this.newest : null;
      if (--rounds === 0) this.markers--;
      return rounds > 0;
    });
  }

  private hasPaused({ turn, time, burst }: Hop): boolean {
    return turn !== context.turn && (burst.hasYielded || this.session.log.now - time >= PAUSE);
  }

  private report(cause: Cause, cycle: Hop[]): void {
    const { log, values } = this.session;
    const steps = cycle.map(({ type, epic }) => ({ type, epic: epic?.entry().record.id ?? 0 }));
    log.add(Kind.Loop, Number(this.breaks), 0, 0, cause.event, cause.trigger!.event, values.write(steps), 0);
    // A frozen tab delivers no messages, so the panel may never hear of this.
    const path = cycle
      .map(({ type, epic }) => `${epic ? epic.name || 'an epic' : 'a subscriber'} → ${type}`)
      .join(' → ');
    const advice = this.breaks ? 'breakLoops has cut it.' : 'The option breakLoops: true would cut it.';
    console.error(`Epicscope: action-loop: ${lastOf(cycle)!.type} → ${path} runs with no pause. ${advice}`);
  }
}

function noteYield(burst: Burst): void {
  later(() => (burst.hasYielded = true), 0);
}

function isEndless(last: Hop): boolean {
  if (last.length >= MAX_HOPS || last.burst.size >= MAX_BURST) return true;
  if (last.burst.size < MAX_BURST_THAT_REPEATS) return false;
  for (let hop = last.previous; hop?.fingerprint; hop = hop.previous) {
    if (hop.fingerprint === last.fingerprint) return true;
  }
  return false;
}

function cycleBefore(last: Hop): Hop[] | null {
  const hops: Hop[] = [];
  for (let hop: Hop | null = last; hop && hops.length < 100; hop = hop.previous) {
    const { type, epic } = hop;
    const repeat = hops.findIndex((other) => other.type === type && other.epic === epic);
    if (repeat >= 0) return hops.slice(repeat).reverse();
    hops.push(hop);
  }
  return null;
}
