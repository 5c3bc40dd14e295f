import { operatorLabel } from './labels/names';
import { perStructure } from './per-structure';
import {
  Role,
  type EpicId,
  type EpicRecord,
  type OperatorId,
  type OperatorRecord,
  type SiteId,
} from './protocol';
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
  const epicsByFrame = new Map<string, Set<EpicId>>();
  for (const { site, epic } of operators) {
    const frame = topFrame(recording, site);
    epicsByFrame.set(frame, (epicsByFrame.get(frame) ?? new Set()).add(epic));
  }
  return {
    byConsumer: groupBy(operators, (operator) => operator.consumer),
    byEpic: groupBy(operators, (operator) => operator.epic),
    epicsByFrame,
  };
});

function topFrame(recording: Recording, site: SiteId): string {
  return recording.sites.get(site)?.stack.split('\n', 1)[0] ?? '';
}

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

/** A chain, and before it the one that its source builds, if that is a `defer`. */
function throughDefer(recording: Recording, { operators }: Chain): OperatorRecord[] {
  const [head] = operators;
  const built =
    head && operatorLabel(recording, head.id).name === 'defer' && chainsUnder(recording, head.id).at(-1);
  return built ? [...throughDefer(recording, built), ...operators] : operators;
}

/** A guard or a combiner pipes every epic from one place, which more epics share than the epic's own first pipe. */
function isWrappers(recording: Recording, { site, epic }: OperatorRecord): boolean {
  const sharers = (id: SiteId): number =>
    outline(recording).epicsByFrame.get(topFrame(recording, id))?.size ?? 0;
  const own = recording.epics.get(epic)?.site;
  return Boolean(own) && sharers(site) > Math.max(1, sharers(own!));
}

/** The names of an epic's outer chain, without its source and without what a wrapper adds. */
export function outerOperatorNames(recording: Recording, epic: EpicId): string[] {
  const chain = outputChains(recording, epic).at(-1);
  return (chain ? throughDefer(recording, chain) : [])
    .filter((operator) => operator.source === undefined && !isWrappers(recording, operator))
    .map(({ id }) => operatorLabel(recording, id))
    .filter(({ internal }) => !internal)
    .map(({ name }) => name);
}
