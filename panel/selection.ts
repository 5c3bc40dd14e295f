import type { EpicId } from '../recording/protocol';
import type { Recording } from '../recording/model/recording';
import type { Selection } from './view-props';

/** 0 where nothing is selected, or an action from outside the epics. */
export function epicOfSelection(recording: Recording, selection: Selection): EpicId {
  if (!selection) return 0;
  if (selection.kind === 'event') return recording.epicOf(selection.event);
  return selection.kind === 'epic'
    ? selection.epic
    : (recording.operators.get(selection.operator)?.epic ?? 0);
}
