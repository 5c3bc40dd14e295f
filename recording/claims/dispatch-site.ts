import { callbackIn } from '../analysis/callbacks';
import { opensAppInners } from '../analysis/inners';
import { operatorLabel } from '../labels/names';
import { operatorsOf } from '../model/outline';
import type { EpicId, EventId, OperatorId } from '../protocol';
import type { Claim, Recording } from '../model/recording';
import { InnerHistory } from './inner-history';
import { epicsOn, lanesOf } from './places';
import type { Route } from './routes';
import type { StackRoutes } from './stack-routes';
import { innerBehind, valueBehind, type Work } from './work';

/** One account of a dispatch. `isOver` is set only where that makes the account unlikely. */
interface Candidate extends Work {
  epic: EpicId;
  operator: OperatorId;
}

/** Tells whose the dispatches with one stack are. It must be asked about them in their order. */
export class DispatchSite {
  private readonly histories = new Map<OperatorId, InnerHistory>();
  /** It has dispatched while no inner was open, so an open one does not prove anything. */
  private outlivesInners = false;

  constructor(
    private readonly recording: Recording,
    private readonly stack: StackRoutes,
  ) {}

  /** Null if the dispatch is no epic's, or if that cannot be told. */
  claimFor(action: EventId): Claim | null {
    const { recording, stack } = this;
    // The page knows the epic when it dispatches through the store that redux-observable 0.x gave it.
    const known = recording.epicOf(action);
    const candidates = stack.routes.flatMap((route) =>
      epicsOn(recording, route)
        .filter((epic) => !known || epic === known)
        .flatMap((epic) => this.candidateOn(route, epic, action) ?? []),
    );
    const chosen = this.chooseAmong(candidates) ?? (known ? this.candidateAnywhereIn(known, action) : null);
    if (!chosen) return null;
    const { epic, operator, cause, guess, suspect, isOver } = chosen;
    // The epic may only be calling back whoever dispatched its trigger.
    if (!known && stack.isIndirect && callbackIn(recording.valueOf(recording.events.trigger(cause))))
      return null;
    if (suspect) suspect.hasDispatched = true;
    this.outlivesInners ||= isOver;
    return { epic, operator, cause, guess };
  }

  /** There is no way to mark an epic as a guess, so a dispatch that two epics may have made is left alone. */
  private chooseAmong(candidates: Candidate[]): Candidate | null {
    const { events } = this.recording;
    const likely = candidates.filter(({ isOver }) => !isOver);
    const rivals = (likely.length > 0 ? likely : candidates).toSorted((a, b) => b.cause - a.cause);
    const [newest] = rivals;
    if (!newest || rivals.some(({ epic }) => epic !== newest.epic)) return null;
    const trigger = events.trigger(newest.cause);
    return {
      ...newest,
      guess: rivals.some(({ guess, cause }) => guess || events.trigger(cause) !== trigger),
    };
  }

  /** Null if no value has yet gone down this route in this epic. */
  private candidateOn({ enclosures }: Route, epic: EpicId, action: EventId): Candidate | null {
    const { recording } = this;
    let isInStream = false;
    for (const enclosure of enclosures) {
      const lanes = lanesOf(recording, enclosure).flatMap((lane) => (lane.epic === epic ? [lane.id] : []));
      isInStream ||= enclosure.isSurelyRxjs || lanes.length > 0;
      // A fallback goes on with the work of the inner round it.
      if (lanes.every((lane) => /^_?catch(Error)?$/.test(operatorLabel(recording, lane).name))) continue;
      const work = this.innerOf(lanes, action, enclosure.isAwaited) ?? valueBehind(recording, lanes, action);
      return work && { ...work, epic, operator: lanes[0]!, isOver: work.isOver && enclosure.isAwaited };
    }
    // The epic's function started it, and no action did.
    if (!isInStream) return { epic, operator: 0, cause: 0, guess: false, isOver: false };
    const candidate = this.candidateAnywhereIn(epic, action);
    return candidate && { ...candidate, guess: true };
  }

  /** For a dispatch that the source does not place in any one operator. */
  private candidateAnywhereIn(epic: EpicId, action: EventId): Candidate | null {
    const { recording } = this;
    const { events } = recording;
    const lanes = operatorsOf(recording, epic).map(({ id }) => id);
    const openers = lanes.filter((id) => opensAppInners(recording, id));
    const inner = this.innerOf(openers, action, true);
    // What a `tap` starts has no inner, so it is always a rival.
    const taps = lanes.filter((id) => /^(tap|_?do)$/.test(operatorLabel(recording, id).name));
    const tapped = valueBehind(recording, taps, action);
    const isOpen = inner !== null && !inner.isOver;
    const newest = tapped && tapped.cause > (inner?.cause ?? 0) ? tapped : inner;
    const work = isOpen ? inner : (newest ?? valueBehind(recording, lanes, action));
    if (!work) return null;
    const guess =
      work.guess || (tapped !== null && events.trigger(tapped.cause) !== events.trigger(work.cause));
    return { ...work, epic, operator: 0, guess, isOver: !isOpen };
  }

  private innerOf(operators: OperatorId[], action: EventId, isAwaited: boolean): Work | null {
    const histories = operators.map((operator) => {
      let history = this.histories.get(operator);
      if (!history) this.histories.set(operator, (history = new InnerHistory(this.recording, operator)));
      return history;
    });
    return innerBehind(this.recording, histories, action, isAwaited && !this.outlivesInners);
  }
}
