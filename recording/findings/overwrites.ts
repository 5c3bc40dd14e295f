import { Kind, type EventId, type Snapshot } from '../protocol';
import type { Recording } from '../recording';
import { childrenOf, propertyOf } from '../snapshots';
import { differingIdentifiers, textsOf } from './subjects';

/**
 * Whether a late result takes the place of an earlier one, or the two are about different things. The state
 * says so where the reducers stored both. Otherwise the actions' own identifiers have to.
 */
export function overwrites(recording: Recording, late: EventId, early: EventId): boolean {
  const { events } = recording;
  if (events.end(late) || events.end(early)) return false;
  const [latePaths, earlyPaths] = [pathsChangedBy(recording, late), pathsChangedBy(recording, early)];
  const subject = textsOf(recording.valueOf(events.trigger(late)));
  if (earlyPaths) {
    // A reducer that ignores the late result has dealt with the race.
    if (!latePaths) return false;
    const isOwnEntry = (path: string[]): boolean =>
      path.some((key) => subject.has(key)) && !earlyPaths.some((other) => overlap(path, other));
    if (latePaths.length > 0 && earlyPaths.length > 0) {
      return (
        !latePaths.some(isOwnEntry) &&
        latePaths.some((path) => earlyPaths.some((other) => overlap(path, other)))
      );
    }
  }
  const differing = (a: EventId, b: EventId): string[] =>
    differingIdentifiers(recording.valueOf(a), recording.valueOf(b));
  return (
    differing(events.trigger(late), events.trigger(early)).length === 0 &&
    !differing(late, early).some((text) => subject.has(text))
  );
}

/** Undefined where the state stayed the same. */
function pathsChangedBy(recording: Recording, action: EventId): string[][] | undefined {
  const { events } = recording;
  const state = events.effects(action).find((event) => events.kind(event) === Kind.State);
  if (!state) return undefined;
  return childrenOf(recording.valueOf(state))
    .map(([, change]) => change)
    .filter((change) => !propertyOf(change, 'more') && !isCount(change))
    .map((change) =>
      childrenOf(propertyOf(change, 'path')).map(([, key]) => (typeof key === 'string' ? key : '')),
    );
}

/** A count of what is pending or done moves with every result, in whatever order they come. */
function isCount(change: Snapshot): boolean {
  const [before, after] = [propertyOf(change, 'before'), propertyOf(change, 'after')];
  return typeof before === 'number' && typeof after === 'number' && Math.abs(after - before) === 1;
}

function overlap(a: string[], b: string[]): boolean {
  return a.every((key, index) => index >= b.length || key === b[index]);
}
