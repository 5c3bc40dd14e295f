import { Kind, type EventId, type Snapshot, type StateChange } from '../protocol';
import type { Recording } from '../model/recording';
import { childrenOf, propertyOf } from '../model/snapshots';

/** What a State event changed. A page or a file may send any shape, so each field is checked. */
export function changesIn(recording: Recording, state: EventId): StateChange[] {
  return childrenOf(recording.valueOf(state)).map(([, change]) => ({
    path: stringsIn(propertyOf(change, 'path')),
    before: propertyOf(change, 'before'),
    after: propertyOf(change, 'after'),
    more: propertyOf(change, 'more') === true || undefined,
  }));
}

export function stringsIn(list: Snapshot | undefined): string[] {
  return childrenOf(list).map(([, part]) => (typeof part === 'string' ? part : JSON.stringify(part)));
}

/** The State event of an action; 0 if the action left the state as it was. */
export function stateAfter({ events }: Recording, action: EventId): EventId {
  return events.effects(action).find((id) => events.kind(id) === Kind.State) ?? 0;
}
