import { actionFoundBy } from '../analysis/found-actions';
import type { EventId } from '../protocol';
import type { Recording } from '../model/recording';
import { actionMatches } from '../analysis/text-search';

/** Reading payloads is slow enough to be spread over several frames. */
const SEARCHED_AT_ONCE = 20_000;

export interface LogFilter {
  search: string;
  hiddenTypes: readonly string[];
}

/** The lines of the log, one array a column. */
export interface LogRows {
  events: Uint32Array;
  /** Both are all 0 in a flat log. */
  depths: Uint32Array;
  /** How many rows lie under this one when nothing is collapsed. */
  descendants: Uint32Array;
  /** How many actions there are, shown or not. */
  total: number;
}

/** The actions that pass a filter, flat or under their triggers. It reads each action once. */
export class ActionLog {
  /** Both run parallel to the recording's actions. A distance stays true when the oldest are dropped. */
  private matches: boolean[] = [];
  private distancesToTrigger: number[] = [];
  private next: EventId = 0;
  private nextEffect: EventId = 0;
  private readonly search: string;
  private readonly hiddenTypes: Set<string>;

  constructor(
    private readonly recording: Recording,
    { search, hiddenTypes }: LogFilter,
  ) {
    this.search = search.trim().toLowerCase();
    this.hiddenTypes = new Set(hiddenTypes);
  }

  /** Reads on, and says whether it has caught up. */
  update(): boolean {
    const { actions, events } = this.recording;
    const from = actions.ids.indexFrom(this.next);
    this.matches.splice(0, this.matches.length - from);
    this.distancesToTrigger.splice(0, this.distancesToTrigger.length - from);

    const to = Math.min(actions.ids.length, this.search ? from + SEARCHED_AT_ONCE : Infinity);
    for (let index = from; index < to; index++) {
      const id = actions.ids.at(index);
      const trigger = events.trigger(id);
      this.matches.push(this.passes(index));
      this.distancesToTrigger.push(events.has(trigger) ? index - actions.ids.indexFrom(trigger) : 0);
      this.next = id + 1;
    }
    if (this.search) this.readEffectsUpTo(actions.ids.at(to) || events.next);
    return to === actions.ids.length;
  }

  /** An action is also found by its state changes and requests, which may come long after it. */
  private readEffectsUpTo(end: EventId): void {
    const { recording } = this;
    const { actions, events } = recording;
    for (let id = Math.max(this.nextEffect, events.first); id < end; id++) {
      const action = actionFoundBy(recording, id, this.search);
      if (action && !this.hiddenTypes.has(actions.get(action)!.type))
        this.matches[actions.ids.indexFrom(action)] = true;
    }
    this.nextEffect = end;
  }

  flat(): LogRows {
    const { ids } = this.recording.actions;
    const events = new Uint32Array(this.matches.length);
    let count = 0;
    for (let index = 0; index < events.length; index++)
      if (this.matches[index]) events[count++] = ids.at(index);
    const zeros = new Uint32Array(count);
    return { events: events.subarray(0, count), depths: zeros, descendants: zeros, total: ids.length };
  }

  /**
   * Each action under its trigger, which is shown for its sake even if it does not pass. A trigger always comes
   * first, so one pass each way does it, with no recursion for a long poll to overflow.
   */
  tree(collapsed: ReadonlySet<EventId>): LogRows {
    const { ids } = this.recording.actions;
    const { length } = this.matches;
    const parentOf = (index: number): number => {
      const distance = this.distancesToTrigger[index]!;
      return distance > 0 && distance <= index ? index - distance : -1;
    };
    const closed = new Uint8Array(length);
    for (const id of collapsed) if (ids.at(ids.indexFrom(id)) === id) closed[ids.indexFrom(id)] = 1;

    const below = new Uint32Array(length);
    const heights = new Uint32Array(length);
    let count = 0;
    for (let index = length - 1; index >= 0; index--) {
      if (!this.matches[index] && below[index] === 0) continue;
      heights[index] = 1 + (closed[index] ? 0 : heights[index]!);
      const parent = parentOf(index);
      if (parent < 0) {
        count += heights[index]!;
      } else {
        below[parent]! += below[index]! + 1;
        heights[parent]! += heights[index]!;
      }
    }

    const rows = {
      events: new Uint32Array(count),
      depths: new Uint32Array(count),
      descendants: new Uint32Array(count),
      total: ids.length,
    };
    // The row for an action's next child; 0 where its children are not shown.
    const nextChildRow = new Uint32Array(length);
    const depths = new Uint32Array(length);
    let nextRootRow = 0;
    for (let index = 0; index < length; index++) {
      const parent = parentOf(index);
      if (heights[index] === 0 || (parent >= 0 && nextChildRow[parent] === 0)) continue;
      const row = parent < 0 ? nextRootRow : nextChildRow[parent]!;
      if (parent < 0) nextRootRow += heights[index]!;
      else nextChildRow[parent]! += heights[index]!;
      if (!closed[index]) nextChildRow[index] = row + 1;
      rows.events[row] = ids.at(index);
      rows.depths[row] = depths[index] = parent < 0 ? 0 : depths[parent]! + 1;
      rows.descendants[row] = below[index]!;
    }
    return rows;
  }

  private passes(index: number): boolean {
    const { recording, search } = this;
    if (this.hiddenTypes.has(recording.actions.at(index)!.type)) return false;
    return search === '' || actionMatches(recording, recording.actions.ids.at(index), search);
  }
}

const unsearched = new WeakMap<
  Recording,
  { hiddenTypes: readonly string[]; revision: number; log: ActionLog }
>();

/** The log with no search is kept, so that coming back to it reads only the new actions. */
export function actionLogOf(recording: Recording, { search, hiddenTypes }: LogFilter): ActionLog {
  if (search !== '') return new ActionLog(recording, { search, hiddenTypes });
  let kept = unsearched.get(recording);
  if (kept?.hiddenTypes !== hiddenTypes || kept.revision !== recording.revision) {
    kept = {
      hiddenTypes,
      revision: recording.revision,
      log: new ActionLog(recording, { search, hiddenTypes }),
    };
    unsearched.set(recording, kept);
  }
  return kept.log;
}
