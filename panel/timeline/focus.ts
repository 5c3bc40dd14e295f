import type { EpicId, EventId } from '../../recording/protocol';
import { storyRootOf } from '../../recording/queries/story-roots';
import type { Recording } from '../../recording/model/recording';
import type { Selection } from '../view-props';

/** What the timeline is narrowed to, until the user closes its chip. */
export type Focus =
  | { kind: 'epics'; label: string; epics: EpicId[] }
  | { kind: 'story'; root: EventId }
  | { kind: 'still-open' }
  | null;

/** Whether a selection can be seen without leaving the focus. A focus on epics always adds the selected one. */
export function canShow(recording: Recording, focus: Focus, selection: Selection): boolean {
  if (focus?.kind !== 'story') return focus?.kind !== 'still-open';
  return selection?.kind === 'event' && storyRootOf(recording, selection.event) === focus.root;
}
