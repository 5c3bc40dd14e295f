import type { EventId } from '../recording/protocol';
import { storiesOf, storyRootOf } from '../recording/queries/story-roots';
import type { Recording } from '../recording/model/recording';

/** A prime, so that a rhythm of actions seldom lands on one colour. */
export const STORY_COLORS = 7;

/** Stories take 1 to STORY_COLORS in turn, so that neighbours differ; 0 is for an event that is in none. */
export function storyColorIndex(recording: Recording, event: EventId): number {
  const root = storyRootOf(recording, event);
  return recording.events.has(root) ? (storiesOf(recording).roots.indexFrom(root) % STORY_COLORS) + 1 : 0;
}

/** The CSS colour of the story that an event is in. */
export function storyColor(recording: Recording, event: EventId): string {
  return `var(--es-story-${storyColorIndex(recording, event)})`;
}
