import type { EventId } from '../recording/protocol';
import type { Recording } from '../recording/model/recording';

/** A prime, so that a rhythm of actions seldom lands on one colour. */
export const TRIGGER_COLORS = 7;

/** From 1 to TRIGGER_COLORS, in turn, so that neighbouring actions differ; 0 where there is no trigger. */
export function triggerColorIndex(recording: Recording, trigger: EventId): number {
  if (!recording.events.has(trigger)) return 0;
  return (recording.actions.ids.indexFrom(trigger) % TRIGGER_COLORS) + 1;
}

/** The CSS colour of an action, and of everything that it triggered. */
export function triggerColor(recording: Recording, trigger: EventId): string {
  return `var(--es-trigger-${triggerColorIndex(recording, trigger)})`;
}
