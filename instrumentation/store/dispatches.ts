import { Kind, Origin, type EventId, type SiteId } from '../../recording/protocol';
import { framesBelow } from '../call-sites';
import type { Epic } from '../epics/epic';
import type { Session } from '../session';
import { causeAt, logLinks, NO_CAUSE, type Cause } from '../tracking/cause';
import { causeOf, context, type Frame } from '../tracking/context';
import { isObject, property } from '../values/properties';
import { mayContinue, nextHop } from './loops';

/** A deep stack costs more than the action itself, so a flood of actions gets only some call sites. */
const CALL_SITES_A_SECOND = 100;
const CALL_SITE_FRAMES = 24;
const MAX_SITES = 5000;
const MAX_TYPE_LENGTH = 200;

/** What an epic has emitted, on its way through redux-observable's queue. */
export interface Output {
  value: unknown;
  cause: Cause;
  valueOwner: EventId;
}

/** An action's `type` as text, or undefined for a value that is no action. */
export function typeOf(value: unknown): string | undefined {
  try {
    const type = isObject(value) ? property(value, 'type') : undefined;
    if (type === undefined) return undefined;
    return typeof type === 'string'
      ? type.slice(0, MAX_TYPE_LENGTH)
      : isObject(type)
        ? '[object]'
        : String(type as symbol).slice(0, MAX_TYPE_LENGTH);
  } catch {
    return undefined;
  }
}

/** Records the actions of one store, and where each came from. */
export class Dispatches {
  /** The action that `action$` is handing to its subscribers. */
  current: Cause = NO_CAUSE;
  /** A root that returned something other than an observable, so that its outputs arrive unannounced. */
  unwatchedRoot: Epic | null = null;
  private readonly outputs: Output[] = [];
  private allowance = CALL_SITES_A_SECOND;
  private allowanceTime = 0;

  constructor(private readonly session: Session) {}

  /** Notes a root epic's output. False if it is to be dropped, to break a loop. */
  expect({ value, cause, valueOwner }: Frame): boolean {
    if (!mayContinue(this.session, cause)) return false;
    // Without the middleware nothing else would see it.
    if (this.session.info.mode === 'root-epic' && typeOf(value) === undefined)
      this.stray({ value, cause, valueOwner });
    else this.outputs.push({ value, cause, valueOwner });
    return true;
  }

  isExpected(value: unknown): boolean {
    return this.outputs.some((output) => output.value === value);
  }

  /** Outputs reach the store in order, but a failure drops those that wait. */
  takeOutput(value: unknown): Output | undefined {
    const { outputs, unwatchedRoot } = this;
    const index = outputs.findIndex((output) => Object.is(output.value, value));
    if (index < 0)
      return unwatchedRoot && this.session.info.mode === 'middleware'
        ? { value, cause: causeAt(0, null, unwatchedRoot), valueOwner: 0 }
        : undefined;
    return index === 0 ? outputs.shift() : outputs.splice(0, index + 1).pop();
  }

  /** For a copy that a middleware has made of the next output. */
  takeOutputOfType(type: string): Output | undefined {
    return this.outputs.length > 0 && typeOf(this.outputs[0]!.value) === type
      ? this.outputs.shift()
      : undefined;
  }

  /** `output` is set for an epic's output, `frame` for a dispatch from inside an epic, and neither otherwise. */
  record(
    action: unknown,
    type: string,
    output: Output | undefined,
    frame: Frame | null,
    site: SiteId,
  ): Cause {
    const { log, values } = this.session;
    const cause = output?.cause ?? (frame ? causeOf(frame) : NO_CAUSE);
    const epic = output ? cause.epic : (frame?.watch.epic ?? null);
    const origin = output ? Origin.Emitted : frame ? Origin.Dispatched : Origin.External;
    const operator = output ? (epic?.lastOperator ?? 0) : (frame?.watch.owner?.lane?.record.id ?? 0);
    const epicId = epic?.entry().record.id ?? 0;
    const value = (output?.value === action && output?.valueOwner) || values.write(action);
    const event = log.add(Kind.Action, origin, operator, 0, cause.event, cause.trigger?.event ?? 0, value, 0);
    logLinks(log, cause);
    log.describeAction(type, epicId, site);
    const hop = nextHop(this.session, event, type, epic, cause.trigger);
    return { event, trigger: hop, links: null, epic: null };
  }

  /** Where the code that called `callee` came from, if there is time to look. */
  callSite(callee: (...args: never[]) => unknown): SiteId {
    const { log, structure } = this.session;
    const earned = ((log.now - this.allowanceTime) * CALL_SITES_A_SECOND) / 1000;
    this.allowance = Math.min(CALL_SITES_A_SECOND, this.allowance + earned);
    this.allowanceTime = log.now;
    if (this.allowance < 1 || structure.sites.all.length >= MAX_SITES) return 0;
    this.allowance--;
    return structure.siteOf(framesBelow(callee, CALL_SITE_FRAMES).join('\n'));
  }

  stray({ value, cause, valueOwner }: Output): Cause {
    const { log, values } = this.session;
    const operator = cause.epic?.lastOperator ?? 0;
    const snapshot = valueOwner || values.capture(value);
    return causeAt(
      log.add(Kind.Stray, 0, operator, 0, cause.event, cause.trigger?.event ?? 0, snapshot, 0),
      cause.trigger,
    );
  }

  threw({ event }: Cause, error: unknown): void {
    this.session.log.add(Kind.Threw, 0, 0, 0, event, 0, this.session.values.capture(error), 0);
  }

  /** The frame of the epic that is dispatching by hand, if one is. Starts a new turn if nothing is running. */
  begin(): Frame | null {
    if (context.depth === 0) context.turn++;
    this.session.log.readClock();
    return context.frame?.watch.session === this.session ? context.frame : null;
  }
}
