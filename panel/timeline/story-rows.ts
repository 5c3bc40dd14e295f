import { isAppEpic } from '../../recording/model/outline';
import { Role, type OperatorId } from '../../recording/protocol';
import type { Recording } from '../../recording/model/recording';
import { epicsWatchingIn, epicsWorkingIn } from './arrangement';
import { actionsRow, rowsOfEpic, type LaneRules } from './epic-rows';
import type { Expansion, Row } from './row';
import type { TimelineIndex } from './timeline-index';

/** The operators that these lanes are nested in: inside their inners, or among their branches and notifiers. */
function operatorsAround({ operators }: Recording, lanes: OperatorId[]): Set<OperatorId> {
  const around = new Set<OperatorId>();
  for (const lane of lanes) {
    for (let step = operators.get(lane); step; step = operators.get(step.consumer)) {
      if (step.role !== Role.Upstream) around.add(step.consumer);
    }
  }
  return around;
}

/**
 * The lanes that one story went through, epic after epic as it reached them. All of them show if they fit in
 * `room` rows. Otherwise a bar stands for the lanes inside its inner, unless one of those raised an error.
 */
export function buildStoryRows(
  recording: Recording,
  index: TimelineIndex,
  expansion: Expansion,
  room: number,
): Row[] {
  const { events } = recording;
  const used = [...index.lanes].filter(([, { track }]) => track.values.length + track.errors.length > 0);
  const lanes = used.map(([id]) => id);
  const openers = [...index.inners].filter(([, inners]) => inners?.rows.length).map(([id]) => id);
  const shown = new Set([...lanes, ...openers, ...operatorsAround(recording, [...lanes, ...openers])]);
  const aroundErrors = operatorsAround(
    recording,
    [...index.alerts.errors].map((error) => events.operator(error)),
  );
  const whole = { from: 0, to: Infinity };
  const working = epicsWorkingIn(index, whole);
  const epics = [...new Set([...working, ...epicsWatchingIn(index, whole)])].filter((epic) =>
    isAppEpic(recording, epic),
  );

  const build = (startsOpen: LaneRules['startsOpen'], opened: Expansion): Row[] => [
    actionsRow(index),
    ...epics.flatMap((epic) =>
      rowsOfEpic(
        recording,
        index,
        { epic, startsOpen: working.includes(epic) },
        { expansion: opened, isShown: (id) => shown.has(id), innerRowsOf: () => Infinity, startsOpen },
      ),
    ),
  ];
  // What the user opens and closes is left out of the count, so that one click moves no other row.
  const allFit = build(() => true, new Map()).length <= room;
  return build(
    (operator) => allFit || aroundErrors.has(operator.id) || !openers.includes(operator.id),
    expansion,
  );
}
