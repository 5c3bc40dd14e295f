import { isAppInner, openerOf } from '../../recording/analysis/inners';
import { Kind, type EpicId, type EventId, type OperatorId } from '../../recording/protocol';
import type { Recording } from '../../recording/model/recording';
import type { Row } from './row';
import type { RowRange } from './row-scroll';

export function rowHolds({ track }: Row, event: EventId): boolean {
  return track !== undefined && track.lists.some((list) => list.at(list.indexFrom(event)) === event);
}

/** The place of the row that draws an event; -1 if none does. An action's is the lane of all actions. */
export function rowOf(recording: Recording, rows: Row[], event: EventId): number {
  if (rowHolds(rows[0]!, event)) return 0;
  const epic = recording.epicOf(event);
  const holds = (row: Row): boolean => row.epic === epic && rowHolds(row, event);
  const lane = rows.findIndex((row) => row.kind === 'operator' && holds(row));
  return lane >= 0 ? lane : rows.findIndex(holds);
}

/** Null for an epic that has no row. */
export function placesOfEpic(rows: Row[], epic: EpicId): RowRange | null {
  const first = epic ? rows.findIndex((row) => row.epic === epic) : -1;
  return first < 0 ? null : { first, last: rows.findLastIndex((row) => row.epic === epic) };
}

/** The operator whose rows must show for an event to be seen: an inner and its values are on their opener's. */
export function operatorShowing(recording: Recording, event: EventId): OperatorId {
  const { events } = recording;
  const isOnBar = events.kind(event) !== Kind.Fate && isAppInner(recording, events.subscription(event));
  if (isAppInner(recording, event)) return openerOf(recording, event);
  return isOnBar ? openerOf(recording, events.subscription(event)) : events.operator(event);
}

/** What a click on a mark selects: the end of an inner stands for the inner. */
export function selectableFor(recording: Recording, row: Row, event: EventId): EventId {
  const { events } = recording;
  const subscription = events.subscription(event);
  const endsInner = events.end(subscription) === event && isAppInner(recording, subscription);
  return endsInner && row.kind !== 'operator' ? subscription : event;
}

/** The next thing to select along a row; 0 at its end. */
export function stepAlong({ track, kind }: Row, from: EventId, direction: 1 | -1): EventId {
  if (!track) return 0;
  const lists = kind === 'inners' ? [track.bars, track.values] : track.lists;
  const neighbours = lists
    .map((list) => list.at(direction === 1 ? list.indexFrom(from + 1) : list.indexFrom(from) - 1))
    .filter((id) => id !== 0);
  if (neighbours.length === 0) return 0;
  return direction === 1 ? Math.min(...neighbours) : Math.max(...neighbours);
}
