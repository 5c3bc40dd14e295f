import { opensAppInners } from '../../recording/analysis/inners';
import { operatorLabel } from '../../recording/labels/names';
import { chainsUnder, outputChains, type Chain } from '../../recording/model/outline';
import { Role, type EpicId, type OperatorId, type OperatorRecord } from '../../recording/protocol';
import type { Recording } from '../../recording/model/recording';
import { ACTIONS_KEY, epicKey, operatorKey, type Expansion, type Row } from './row';
import type { TimelineIndex } from './timeline-index';

const MAX_DEPTH = 100;

export interface LaneRules {
  expansion: Expansion;
  /** Whether a lane has a row at all. */
  isShown: (operator: OperatorId) => boolean;
  /** How many of an operator's rows of inners to show. */
  innerRowsOf: (operator: OperatorId) => number;
  /** Whether the lanes under an operator show, until the user says otherwise. */
  startsOpen: (operator: OperatorRecord, depth: number) => boolean;
}

/** An epic's own row and, if it is open, those of its operators and their inners. */
export function rowsOfEpic(
  recording: Recording,
  index: TimelineIndex,
  { epic, startsOpen }: { epic: EpicId; startsOpen: boolean },
  rules: LaneRules,
): Row[] {
  const isOpen = rules.expansion.get(epicKey(epic)) ?? startsOpen;
  const summary = isOpen ? undefined : index.epics.get(epic)?.track;
  const rows: Row[] = [
    { key: epicKey(epic), kind: 'epic', depth: 0, epic, operator: 0, track: summary, expanded: isOpen },
  ];
  if (isOpen) addChains(outputChains(recording, epic), 1);
  return rows;

  function addChains(chains: Chain[], depth: number): void {
    const start = rows.length;
    for (const { operators } of depth < MAX_DEPTH ? chains : []) {
      const first = rows.length;
      for (const operator of operators) addOperator(operator, operators.length === 1, depth);
      if (first > start && rows[first]) rows[first].startsChain = true;
    }
  }

  function addOperator(operator: OperatorRecord, alone: boolean, depth: number): void {
    const { id, source } = operator;
    const under = shownChainsUnder(recording, id).filter(({ operators }) =>
      operators.some((lane) => rules.isShown(lane.id)),
    );
    if (operatorLabel(recording, id).internal) return addChains(under, depth);
    // Every action is in the top lane already.
    if ((source === 'action$' && !alone) || !rules.isShown(id)) return;

    const key = operatorKey(id);
    const ownTrack = index.lanes.get(id)?.track;
    const track = source === 'action$' ? index.actions : source === 'state$' ? index.states : ownTrack;
    const expanded =
      under.length > 0 ? (rules.expansion.get(key) ?? rules.startsOpen(operator, depth)) : undefined;
    rows.push({ key, kind: 'operator', depth, epic, operator: id, track, expanded });
    index.inners
      .get(id)
      ?.tracks.slice(0, rules.innerRowsOf(id))
      .forEach((inners, place) => {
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

/** The branches of a `merge` at the head of an epic are all that there is to it. */
export function isBranchingHead({ source }: OperatorRecord, depth: number): boolean {
  return source !== undefined && depth === 1;
}

export function actionsRow({ actions }: TimelineIndex): Row {
  return { key: ACTIONS_KEY, kind: 'actions', depth: 0, epic: 0, operator: 0, track: actions };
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
