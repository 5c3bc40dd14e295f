// A story's size is known only once it has been read, and it may go on growing. So it is first laid out as a small
// one, and again whenever it has outgrown that.
import type { EventId, Milliseconds } from '../../recording/protocol';
import type { Position } from './axis';
import type { StoryScope, TimelineIndex } from './timeline-index';

/** What a story's time takes of its axis, besides the room that simultaneous events are spread over. */
const STORY_LENGTH: Position = 400;
/** A story that is shorter than this is drawn at this one's pace: single milliseconds are mostly noise. */
const SHORTEST_STORY: Milliseconds = 100;
const MOST_LABELLED_ACTIONS = 5;

export function firstScope(root: EventId): StoryScope {
  return { root, unitsPerMs: STORY_LENGTH / SHORTEST_STORY, makesRoomForLabels: true };
}

/** The scope that an index's story now needs; null while its own will do, until its length has doubled. */
export function outgrownScope({ scope, axis, actions }: TimelineIndex): StoryScope | null {
  if (!scope) return null;
  const makesRoomForLabels = actions.values.length <= MOST_LABELLED_ACTIONS;
  const isTooLong = axis.duration * scope.unitsPerMs > 2 * STORY_LENGTH;
  if (!isTooLong && makesRoomForLabels === scope.makesRoomForLabels) return null;
  return {
    root: scope.root,
    unitsPerMs: STORY_LENGTH / Math.max(SHORTEST_STORY, axis.duration),
    makesRoomForLabels,
  };
}
