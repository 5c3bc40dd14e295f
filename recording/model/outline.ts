import { perStructure } from './per-structure';
import { Role, type EpicId, type EpicRecord, type OperatorId, type OperatorRecord } from '../protocol';
import type { Recording } from './recording';

/** Operators that feed one another, source first. */
export interface Chain {
  /** What the last of them is to its consumer. */
  role: Role;
  operators: OperatorRecord[];
}

function groupBy<K>(operators: Iterable<OperatorRecord>, keyOf: (operator: OperatorRecord) => K) {
  const groups = new Map<K, OperatorRecord[]>();
  for (const operator of operators) {
    const group = groups.get(keyOf(operator));
    if (group) group.push(operator);
    else groups.set(keyOf(operator), [operator]);
  }
  return groups;
}

const outline = perStructure((recording) => {
  const operators = [...recording.operators.values()];
  return {
    byConsumer: groupBy(operators, (operator) => operator.consumer),
    byEpic: groupBy(operators, (operator) => operator.epic),
  };
});

/** Every lane of an epic, at any depth. */
export function operatorsOf(recording: Recording, epic: EpicId): OperatorRecord[] {
  return outline(recording).byEpic.get(epic) ?? [];
}

/** Whether the epic runs other epics. */
export function isCombiner(recording: Recording, epic: EpicId): boolean {
  return recording.epics.get(epic)?.combiner === true;
}

/** The app's epics, without the combiners that only run others. */
export const appEpics = perStructure((recording): EpicRecord[] =>
  [...recording.epics.values()].filter(
    ({ id }) =>
      !isCombiner(recording, id) ||
      outputChains(recording, id).some(({ operators }) => listens(recording, operators)),
  ),
);

const appEpicIds = perStructure((recording) => new Set(appEpics(recording).map(({ id }) => id)));

export function isAppEpic(recording: Recording, epic: EpicId): boolean {
  return appEpicIds(recording).has(epic);
}

/** Whether a combiner has a branch of its own that starts from `action$` and is not just a notifier. */
function listens(recording: Recording, operators: OperatorRecord[]): boolean {
  const [head] = operators;
  // A flattening operator with no inner lanes opens epics.
  const opensEpics = ({ id, family }: OperatorRecord): boolean =>
    (family === 'merge' || family === 'switch') && chainsUnder(recording, id).length === 0;
  if (head?.source === 'action$') return !operators.some(opensEpics);
  return (
    head?.source !== undefined &&
    chainsUnder(recording, head.id).some((chain) => listens(recording, chain.operators))
  );
}

/** The chain that ends in `last`. Where a step has had several sources, it follows the newest. */
export function chainEndingIn(recording: Recording, last: OperatorRecord): Chain {
  const operators: OperatorRecord[] = [];
  for (let step: OperatorRecord | undefined = last; step; step = upstreamsOf(recording, step.id).at(-1)) {
    operators.push(step);
  }
  return { role: last.role, operators: operators.toReversed() };
}

function upstreamsOf(recording: Recording, id: OperatorId): OperatorRecord[] {
  return (outline(recording).byConsumer.get(id) ?? []).filter(({ role }) => role === Role.Upstream);
}

/** An epic's outer chains: one, unless it was replaced or its combiner subscribes to its branches directly. */
export function outputChains(recording: Recording, epic: EpicId): Chain[] {
  return operatorsOf(recording, epic)
    .filter(({ role }) => role === Role.Output)
    .map((last) => chainEndingIn(recording, last));
}

/** The chains that an operator subscribes to besides its own source: inners, notifiers and branches. */
export function chainsUnder(recording: Recording, id: OperatorId): Chain[] {
  const ownSource = upstreamsOf(recording, id).at(-1);
  return (outline(recording).byConsumer.get(id) ?? [])
    .filter((operator) => operator !== ownSource)
    .map((last) => chainEndingIn(recording, last));
}
