import { epicName } from '../../recording/labels/names';
import { appEpics } from '../../recording/model/outline';
import type { EpicId, EpicRecord } from '../../recording/protocol';
import type { Recording } from '../../recording/model/recording';
import type { EpicFilter } from '../filters';
import type { Arrangement } from './arrangement';
import type { EpicActivity } from './epic-activity';
import { actionsRow, isBranchingHead, rowsOfEpic, type LaneRules } from './epic-rows';
import { IDLE_KEY, type Expansion, type Row } from './row';
import type { Search } from './search';
import type { TimelineIndex } from './timeline-index';

/** With no more epics than this, all are listed and open. */
const FEW_EPICS = 4;

export interface RowOptions {
  expansion: Expansion;
  pinned: string[];
  filter: EpicFilter;
  focus: EpicId[] | null;
  search: Search | null;
  /** Shown whatever the filters say. */
  selectedEpic: EpicId;
}

const FILTERS: Record<EpicFilter, (epic: EpicRecord, activity: EpicActivity | undefined) => boolean> = {
  all: () => true,
  active: (_, activity) => Boolean(activity && activity.work.length + activity.routine.length),
  cancelled: (_, activity) => Boolean(activity?.cancelled),
  errored: ({ status }, activity) => status === 'errored' || Boolean(activity?.errors),
};

/** A search or a filter asks for certain epics, so it folds none of them away. */
function canFold(recording: Recording, { filter, focus, search }: RowOptions): boolean {
  return filter === 'all' && !focus && !search && appEpics(recording).length > FEW_EPICS;
}

/** Whether epics with nothing in view have no row. */
export function hidesIdleEpics(recording: Recording, options: RowOptions): boolean {
  return canFold(recording, options) && !options.expansion.get(IDLE_KEY);
}

/** The lane of all actions, pinned epics, those with something in view, those that errored, and then the idle. */
export function buildRows(
  recording: Recording,
  index: TimelineIndex,
  arrangement: Arrangement,
  options: RowOptions,
): Row[] {
  const { expansion, filter, search, selectedEpic } = options;
  const pinned = new Set(options.pinned);
  const focus = options.focus && new Set(options.focus);
  const isPinned = (epic: EpicId): boolean => pinned.size > 0 && pinned.has(epicName(recording, epic));
  const passes = (epic: EpicRecord): boolean =>
    FILTERS[filter](epic, index.epics.get(epic.id)) &&
    (focus?.has(epic.id) ?? true) &&
    (search?.involves(epic.id) ?? true);
  const epics = new Set(
    appEpics(recording)
      .filter((epic) => epic.id === selectedEpic || isPinned(epic.id) || passes(epic))
      .map(({ id }) => id),
  );
  const listed = new Set([
    ...[...epics].filter(isPinned),
    ...arrangement.epics.filter((epic) => epics.has(epic)),
    ...[...epics].filter((epic) => recording.epics.get(epic)!.status === 'errored'),
  ]);
  const idle = [...epics].filter((epic) => !listed.has(epic));

  const rules: LaneRules = {
    expansion,
    isShown: () => true,
    innerRowsOf: (opener) => arrangement.innerRows.get(opener) ?? 1,
    startsOpen: isBranchingHead,
  };
  const rowsOf = (epic: EpicId): Row[] => {
    const startsOpen = epics.size <= FEW_EPICS || arrangement.open.has(epic);
    return rowsOfEpic(recording, index, { epic, startsOpen }, rules);
  };
  const hidesIdle = hidesIdleEpics(recording, options);
  const fold: Row = {
    key: IDLE_KEY,
    kind: 'idle',
    depth: 0,
    epic: 0,
    operator: 0,
    track: undefined,
    expanded: !hidesIdle,
    folded: idle,
  };
  return [
    actionsRow(index),
    ...[...listed].flatMap(rowsOf),
    ...(idle.length > 0 && canFold(recording, options) ? [fold] : []),
    ...(hidesIdle ? [] : idle.flatMap(rowsOf)),
  ];
}
