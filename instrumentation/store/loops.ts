import { Kind, type EventId } from '../../recording/protocol';
import type { Epic } from '../epics/epic';
import type { Session } from '../session';
import { later } from '../timers';
import type { Cause } from '../tracking/cause';
import { context } from '../tracking/context';

const MAX_HOPS = 1000;
/** A loop that branches fills the queue long before any one chain is MAX_HOPS long. */
const MAX_BURST = 20_000;
const MIN_BRANCHING_HOPS = 8;
/** An output that comes in a later turn, and at least this much later, followed a pause. */
const PAUSE = 4;

/** An action, as a step in a chain of actions that trigger one another with no pause. */
export interface Hop {
  readonly event: EventId;
  type: string;
  readonly epic: Epic | null;
  readonly turn: number;
  readonly time: number;
  /** Null after a pause, and once the chain has been reported. */
  readonly previous: Hop | null;
  readonly length: number;
  readonly burst: Burst;
}

/** Every action that follows from one action with no pause. */
interface Burst {
  size: number;
  isLoop: boolean;
  /** A later task ran, so the tab was not frozen: promises resolve without one. */
  hasYielded: boolean;
}

export function nextHop(
  session: Session,
  event: EventId,
  type: string,
  epic: Epic | null,
  trigger: Hop | null,
): Hop {
  const { turn } = context;
  const time = session.log.now;
  if (!trigger || hasPaused(session, trigger)) {
    return {
      event,
      type,
      epic,
      turn,
      time,
      previous: null,
      length: 0,
      burst: { size: 1, isLoop: false, hasYielded: false },
    };
  }
  const { burst } = trigger;
  if (++burst.size === 16) later(() => (burst.hasYielded = true), 0);
  return {
    event,
    type,
    epic,
    turn,
    time,
    previous: burst.isLoop ? null : trigger,
    length: trigger.length + 1,
    burst,
  };
}

function hasPaused(session: Session, { turn, time, burst }: Hop): boolean {
  return turn !== context.turn && (burst.hasYielded || session.log.now - time >= PAUSE);
}

/** Whether an epic's action may go on to the store. Reports a loop the first time that it shows. */
export function mayContinue(session: Session, cause: Cause): boolean {
  const { trigger } = cause;
  if (!trigger || trigger.length < MIN_BRANCHING_HOPS || hasPaused(session, trigger)) return true;
  const { burst } = trigger;
  const breaks = session.options.breakLoops === true;
  if (!burst.isLoop && (trigger.length >= MAX_HOPS || burst.size >= MAX_BURST)) {
    const cycle = cycleBefore(trigger);
    if (!cycle) return true;
    burst.isLoop = true;
    report(session, cause, cycle, breaks);
  }
  return !(burst.isLoop && breaks);
}

function cycleBefore(last: Hop): Hop[] | null {
  const hops: Hop[] = [];
  for (let hop: Hop | null = last; hop && hops.length < 100; hop = hop.previous) {
    const { type, epic } = hop;
    const repeat = hops.findIndex((other) => other.type === type && other.epic === epic);
    if (repeat >= 0) return hops.slice(repeat).toReversed();
    hops.push(hop);
  }
  return null;
}

function report({ log, values }: Session, cause: Cause, cycle: Hop[], breaks: boolean): void {
  const steps = cycle.map(({ type, epic }) => ({ type, epic: epic?.entry().record.id ?? 0 }));
  log.add(Kind.Loop, Number(breaks), 0, 0, cause.event, cause.trigger!.event, values.write(steps), 0);
  // A frozen tab delivers no messages, so the panel may never hear of this.
  const path = cycle.map(({ type, epic }) => `${epic?.name || 'an epic'} → ${type}`).join(' → ');
  const advice = breaks ? 'breakLoops has cut it.' : 'Pass breakLoops: true to inspectEpics to cut it.';
  console.error(`Epicscope: action-loop: ${cycle.at(-1)!.type} → ${path} runs with no pause. ${advice}`);
}
