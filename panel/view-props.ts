import type { SourcePosition } from '../recording/model/label-types';
import type { LiveStore } from '../recording/wire/live-store';
import type { EpicId, EventId, Milliseconds, OperatorId } from '../recording/protocol';
import type { Recording } from '../recording/model/recording';

/** Shared by every view. An inner is selected by its Subscribe event. */
export type Selection =
  | { kind: 'event'; event: EventId }
  | { kind: 'epic'; epic: EpicId }
  | { kind: 'operator'; operator: OperatorId }
  | null;

export type ViewName = 'timeline' | 'actions' | 'flow' | 'findings';

/** What the shell hands to each view and to the inspector. */
export interface ViewProps {
  recording: Recording;
  /** The recording's version at the last frame. Stands still while the panel is paused, hidden or idle. */
  version: number;
  /** Null for a recording from a file. */
  store: LiveStore | null;
  selection: Selection;
  select: (selection: Selection) => void;
  /** Selects, switches to the timeline, and expands and scrolls to the selection. `evidence` is lit with it. */
  reveal: (selection: Selection, evidence?: EventId[]) => void;
  /** The search box: a plain substring of an action type, an epic's name or a payload. */
  search: string;
  /** Shows only these epics on the timeline, under a chip that says `label`; null shows all again. */
  focusEpics: (focus: { label: string; epics: EpicId[] } | null) => void;
  /** The span that the timeline shows, or null while it shows everything or follows live. */
  range: { from: Milliseconds; to: Milliseconds } | null;
  /** Null where there is no debugger to open. */
  openSource: ((position: SourcePosition) => void) | null;
}
