import type { IdList } from '../../recording/model/id-list';
import { Kind, type EventId, type Milliseconds } from '../../recording/protocol';
import { stepTimeOf } from '../../recording/queries/story';
import type { Recording } from '../../recording/model/recording';
import type { Row } from './row';
import type { TimelineIndex } from './timeline-index';

/** A poll is one story with no end, so only this many of a row's newest events are timed. */
const TIMED = 20;

function newestOf(list: IdList): EventId[] {
  const count = Math.min(TIMED, list.length);
  return Array.from({ length: count }, (_, back) => list.at(list.length - 1 - back));
}

/** In a story: how long each of a row's steps took. All of an epic's work counts as one step. */
export function stepTimesOf(recording: Recording, index: TimelineIndex, row: Row): Milliseconds[] {
  const { events } = recording;
  const between = (from: EventId, to: EventId): Milliseconds[] =>
    from && to ? [events.time(to) - events.time(from)] : [];
  const { kind, track } = row;
  if (kind === 'epic') {
    const work = index.epics.get(row.epic)?.work;
    return work ? between(work.at(0), work.at(work.length - 1)) : [];
  }
  if (!track) return [];
  const own = (ids: IdList): EventId[] => newestOf(ids).filter((id) => index.story?.has(id));
  if (kind === 'inners') return own(track.bars).flatMap((bar) => between(bar, events.end(bar)));
  if (kind !== 'operator') return [];

  // The time that a value was queued shows when its inner opens.
  const opened = index.inners.get(row.operator)?.rows.flatMap(({ bars }) => own(bars)) ?? [];
  return [...newestOf(track.values), ...newestOf(track.errors), ...opened]
    .filter((id) => events.kind(id) !== Kind.Fate)
    .flatMap((id) => stepTimeOf(recording, id) ?? []);
}
