import { opensAppInners } from '../../recording/analysis/inners';
import { epicName, operatorLabel } from '../../recording/labels/names';
import { appEpics, chainsUnder, outputChains, type Chain } from '../../recording/model/outline';
import {
  Role,
  type EpicId,
  type EpicRecord,
  type EventId,
  type OperatorId,
  type OperatorRecord,
} from '../../recording/protocol';
import type { Recording } from '../../recording/model/recording';
import type { EpicFilter } from '../filters';
import type { EpicActivity } from './epic-activity';
import type { Search } from './search';
import type { TimelineIndex } from './timeline-index';
import type { Track } from './track';

/** This many epics open by themselves, in the order that they come to life. */
const SELF_OPENING_EPICS = 12;
/** With no more epics than this, all are open from the start. */
const FEW_EPICS = 4;
const MAX_DEPTH = 100;

export interface Row {
  key: string;
  kind: 'actions' | 'epic' | 'operator' | 'inners';
  depth: number;
  epic: EpicId;
  /** The lane's operator, or the one that opened the row's inners. */
  operator: OperatorId;
  track: Track | undefined;
  /** Undefined where there is nothing under it. */
  expanded?: boolean;
  /** It starts one of several chains under the same parent. */
  startsChain?: boolean;
}

export interface RowOptions {
  expansion: ReadonlyMap<string, boolean>;
  pinned: string[];
  filter: EpicFilter;
  focus: EpicId[] | null;
  search: Search | null;
  /** Shown whatever the filters say. */
  selectedEpic: EpicId;
  /** Activity from this event on moves no row, so that nothing jumps while the user looks. */
  settledAt: EventId;
}

export const ACTIONS_KEY = 'actions';
export const epicKey = (epic: EpicId): string => `epic-${epic}`;
export const operatorKey = (operator: OperatorId): string => `operator-${operator}`;

const FILTERS: Record<EpicFilter, (epic: EpicRecord, activity: EpicActivity | undefined) => boolean> = {
  all: () => true,
  active: (_, activity) => Boolean(activity?.since),
  cancelled: (_, activity) => Boolean(activity?.cancelled),
  errored: ({ status }, activity) => status === 'errored' || Boolean(activity?.errors),
};

/** The lane of all actions, then pinned epics, those that have done something, and the rest. */
export function buildRows(recording: Recording, index: TimelineIndex, options: RowOptions): Row[] {
  const { expansion, filter, search, selectedEpic, settledAt } = options;
  const pinned = new Set(options.pinned);
  const focus = options.focus && new Set(options.focus);
  const since = (epic: EpicId): EventId => index.epics.get(epic)?.since || Infinity;
  const isPinned = (epic: EpicId): boolean => pinned.size > 0 && pinned.has(epicName(recording, epic));
  const rank = ({ id, status }: EpicRecord): number =>
    isPinned(id) ? 0 : since(id) < settledAt || status === 'errored' ? 1 : 2;

  const epics = appEpics(recording).filter(
    (epic) =>
      epic.id === selectedEpic ||
      isPinned(epic.id) ||
      (FILTERS[filter](epic, index.epics.get(epic.id)) &&
        (focus?.has(epic.id) ?? true) &&
        (search?.involves(epic.id) ?? true)),
  );
  const firstActive = epics
    .map(({ id }) => since(id))
    .toSorted((a, b) => a - b)
    .slice(0, SELF_OPENING_EPICS);
  const opensBefore = Math.min(settledAt, firstActive.at(-1)! + 1);

  const rows: Row[] = [
    { key: ACTIONS_KEY, kind: 'actions', depth: 0, epic: 0, operator: 0, track: index.actions },
  ];
  for (const { id } of epics.toSorted((a, b) => rank(a) - rank(b))) {
    const key = epicKey(id);
    const expanded = expansion.get(key) ?? (epics.length <= FEW_EPICS || since(id) < opensBefore);
    const track = expanded ? undefined : index.epics.get(id)?.track;
    rows.push({ key, kind: 'epic', depth: 0, epic: id, operator: 0, track, expanded });
    if (expanded) addChains(outputChains(recording, id), 1);
  }
  return rows;

  function addChains(chains: Chain[], depth: number): void {
    for (const { operators } of depth < MAX_DEPTH ? chains : []) {
      const first = rows.length;
      for (const operator of operators) addOperator(operator, operators.length === 1, depth);
      if (chains.length > 1 && chains[0]!.operators !== operators && rows[first])
        rows[first].startsChain = true;
    }
  }

  function addOperator(operator: OperatorRecord, alone: boolean, depth: number): void {
    const { id, epic, source } = operator;
    const under = shownChainsUnder(recording, id);
    if (operatorLabel(recording, id).internal) return addChains(under, depth);
    // Every action is in the top lane already.
    if (source === 'action$' && !alone) return;

    const key = operatorKey(id);
    const ownTrack = index.lanes.get(id)?.track;
    const track = source === 'action$' ? index.actions : source === 'state$' ? index.states : ownTrack;
    // The branches of a `merge` at the head of an epic are all that there is to it.
    const expanded =
      under.length > 0 ? (expansion.get(key) ?? (source !== undefined && depth === 1)) : undefined;
    rows.push({ key, kind: 'operator', depth, epic, operator: id, track, expanded });
    index.inners.get(id)?.tracks.forEach((inners, place) => {
      rows.push({
        key: `inners-${id}-${place}`,
        kind: 'inners',
        depth: depth + 1,
        epic,
        operator: id,
        track: inners,
      });
    });
    if (expanded) addChains(under, depth + 1);
  }
}

/** Leaves out what RxJS subscribes to for its own ends, such as the timer inside `delay`. */
function shownChainsUnder(recording: Recording, id: OperatorId, depth = 0): Chain[] {
  const isInternal = (lane: OperatorId): boolean => operatorLabel(recording, lane).internal;
  return chainsUnder(recording, id).filter(({ role, operators }) => {
    const chosenByApp = role === Role.Inner ? opensAppInners(recording, id) : !isInternal(id);
    return operators.some(({ id: lane, site, source }) => {
      if (isInternal(lane))
        return depth < MAX_DEPTH && shownChainsUnder(recording, lane, depth + 1).length > 0;
      const isBareStream = site === 0 && source === 'other';
      return chosenByApp || !isBareStream;
    });
  });
}

/** The keys of the rows that must be open for an operator's lane to show. */
export function keysAbove({ operators }: Recording, id: OperatorId): string[] {
  const keys: string[] = [];
  for (let operator = operators.get(id); operator; operator = operators.get(operator.consumer)) {
    if (operator.role === Role.Output) return [...keys, epicKey(operator.epic)];
    if (operator.role !== Role.Upstream) keys.push(operatorKey(operator.consumer));
  }
  return keys;
}
