import { changesIn } from '../analysis/state-changes';
import type { StatePath } from '../analysis/state-paths';
import type { Recording } from '../model/recording';
import { childrenOf } from '../model/snapshots';
import type { EventId, Snapshot } from '../protocol';

/** Keys can be made at run time, and a flag that stays on is never forgotten. */
const MAX_FLAGS = 200;
/** How far into a part that was added whole to look. */
const MAX_DEPTH = 2;
const BUSY_WORDS =
  'loading|pending|busy|fetching|saving|submitting|sending|waiting|syncing|updating|deleting|searching|processing|refreshing|requesting|spinner|in.?progress|in.?flight';
const BUSY_KEY = new RegExp(BUSY_WORDS, 'i');
const BUSY_STATUS = new RegExp(`^(${BUSY_WORDS})$`, 'i');

/** A part of the state that an action turned on, as `loading: true` or `status: 'pending'`. */
export interface Flag {
  path: StatePath;
  action: EventId;
  /** Its name or its value says that work is under way. */
  looksBusy: boolean;
}

/** Follows the flags that are on. */
export class Flags {
  private readonly lit = new Map<string, Flag>();

  /** `onCleared` hears of each flag that goes off, and of the action that did it. */
  constructor(
    private readonly recording: Recording,
    private readonly onCleared: (flag: Flag, by: EventId) => void,
  ) {}

  get on(): Flag[] {
    return [...this.lit.values()];
  }

  read(state: EventId): void {
    const action = this.recording.events.cause(state);
    for (const { path, before, after, more } of changesIn(this.recording, state)) {
      if (more) continue;
      if (this.lit.size > 0) this.clear(path, before, action);
      if (action) this.light(path, after, action, MAX_DEPTH);
    }
  }

  private clear(path: StatePath, before: Snapshot | undefined, action: EventId): void {
    const key = keyOf(path);
    const keys =
      typeof before === 'object' ? [...this.lit.keys()].filter((other) => other.startsWith(key)) : [key];
    for (const each of keys) {
      const flag = this.lit.get(each);
      if (flag && this.lit.delete(each)) this.onCleared(flag, action);
    }
  }

  private light(path: StatePath, value: Snapshot | undefined, action: EventId, depth: number): void {
    const isStatus = typeof value === 'string' && BUSY_STATUS.test(value);
    if (value === true || isStatus) {
      this.lit.set(keyOf(path), {
        path,
        action,
        looksBusy: isStatus || path.some((key) => BUSY_KEY.test(key)),
      });
      if (this.lit.size > MAX_FLAGS) this.lit.delete(this.lit.keys().next().value!);
    } else if (depth > 0 && typeof value === 'object' && !Array.isArray(value)) {
      for (const [key, child] of childrenOf(value))
        if (typeof key === 'string') this.light([...path, key], child, action, depth - 1);
    }
  }
}

export function keyOf(path: StatePath): string {
  return path.map((key) => `${key}\n`).join('');
}
