import { operatorLabel } from '../labels/names';
import { getOrAdd } from '../model/get-or-add';
import { chainsUnder, outputChains, type Chain } from '../model/outline';
import { perStructure } from '../model/per-structure';
import type { Recording } from '../model/recording';
import type { EpicId, OperatorRecord, SiteId } from '../protocol';

const epicsByFrame = perStructure((recording) => {
  const epics = new Map<string, Set<EpicId>>();
  for (const { site, epic } of recording.operators.values())
    getOrAdd(epics, topFrame(recording, site), () => new Set()).add(epic);
  return epics;
});

function topFrame(recording: Recording, site: SiteId): string {
  return recording.sites.get(site)?.stack.split('\n', 1)[0] ?? '';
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
  const sharers = (id: SiteId): number => epicsByFrame(recording).get(topFrame(recording, id))?.size ?? 0;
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
