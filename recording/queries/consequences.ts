import { isAppInner } from '../analysis/inners';
import { Kind, type EventId } from '../protocol';
import type { Recording } from '../model/recording';
import { descendantsOf } from '../analysis/descendants';
import { isOutermostCancelled, wholeOf } from '../analysis/nested-inners';

export interface Consequence {
  /** An Action or a Stray for `emitted` and `contributed`, an inner for `opened` and `cancelled`, or an Error. */
  event: EventId;
  relation: 'emitted' | 'contributed' | 'opened' | 'cancelled' | 'errored';
}

/** What a descendant of `origin` means to the app's author; undefined for a mere step on the way. */
export function consequenceAt(recording: Recording, origin: EventId, id: EventId): Consequence | undefined {
  const { events } = recording;
  const kind = events.kind(id);
  const triggered =
    events.trigger(id) === (events.kind(origin) === Kind.Action ? origin : events.trigger(origin));
  if (kind === Kind.Action || kind === Kind.Stray)
    return { event: id, relation: triggered ? 'emitted' : 'contributed' };
  // What a later action does inside a waiting inner descends from the opener too, but is not its doing.
  if (!triggered) return undefined;
  if (isAppInner(recording, id)) {
    const isPartOfListedInner = wholeOf(recording, id) > origin;
    return isPartOfListedInner ? undefined : { event: id, relation: 'opened' };
  }
  // An error is recorded again at each operator that it passes.
  if (kind === Kind.Error && events.by(id) === events.operator(id)) return { event: id, relation: 'errored' };
  const inner = events.subscription(id);
  if (events.end(inner) === id && isAppInner(recording, inner) && isOutermostCancelled(recording, inner)) {
    return { event: inner, relation: 'cancelled' };
  }
  return undefined;
}

export interface Aftermath {
  /** Each action is followed by what it led to, one level deeper. */
  rows: (Consequence & { depth: number })[];
  /** There are more rows than were asked for. */
  more: boolean;
  /** Some event had too many descendants to follow them all. */
  truncated: boolean;
}

/** All that an event led to or cancelled, through any number of epics. */
export function aftermathOf(recording: Recording, event: EventId, limit: number): Aftermath {
  const aftermath: Aftermath = { rows: [], more: false, truncated: false };
  const waiting: Aftermath['rows'] = [];
  const follow = (origin: EventId, depth: number): void => {
    const { ids, truncated } = descendantsOf(recording, origin);
    aftermath.truncated ||= truncated;
    for (const id of ids.toReversed()) {
      const consequence = consequenceAt(recording, origin, id);
      if (consequence) waiting.push({ ...consequence, depth });
    }
  };

  follow(event, 0);
  while (waiting.length > 0 && aftermath.rows.length < limit) {
    const row = waiting.pop()!;
    aftermath.rows.push(row);
    if (row.relation === 'emitted') follow(row.event, row.depth + 1);
  }
  aftermath.more = waiting.length > 0;
  return aftermath;
}
