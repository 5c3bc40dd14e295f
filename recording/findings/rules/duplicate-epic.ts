import { epicName } from '../../labels/names';
import { appEpics, outputChains } from '../../outline';
import type { EpicId } from '../../protocol';
import type { Recording } from '../../recording';
import type { Diagnosis, Rule } from '../rule';
import { getOrAdd } from '../tally';
import { counted } from '../wording';

/** More than this is one mistake, a root epic that is run twice, and gets one finding. */
const MAX_LISTED = 5;
const FIX =
  'Pass each epic to combineEpics once and call run once. To replace epics, end the old ones first.';

export const duplicateEpic: Rule = {
  name: 'duplicate-epic',
  severity: 'error',
  watch: (recording) => ({
    on: {},
    conclude: () => [...sharedMiddleware(recording), ...duplicates(recording)],
  }),
};

function sharedMiddleware({ info }: Recording): Diagnosis[] {
  if (info.storeCount < 2) return [];
  return [
    {
      key: 'middleware',
      epic: 0,
      operator: 0,
      action: 0,
      message: `One epic middleware serves ${info.storeCount} stores, so an epic that is run now runs for every one of them.`,
      fix: 'Call createEpicMiddleware inside the function that creates the store, once for each store.',
      count: info.storeCount - 1,
      evidence: [],
    },
  ];
}

function duplicates(recording: Recording): Diagnosis[] {
  const copies = new Map<EpicId, EpicId[]>();
  for (const { id, duplicateOf, status } of appEpics(recording)) {
    // A replacement may start a moment before the old epic is ended.
    if (status === 'running' && recording.epics.get(duplicateOf)?.status === 'running') {
      getOrAdd(copies, duplicateOf, () => []).push(id);
    }
  }
  const found = [...copies].map(([epic, others]) => ({
    key: `${epic}`,
    epic,
    operator: 0,
    action: 0,
    message: `${epicName(recording, epic)} runs ${others.length === 1 ? 'twice' : `${others.length + 1} times`} on this store, so it repeats its work for every action.`,
    fix: FIX,
    count: others.length,
    evidence: [...others, epic].map((id) => startOf(recording, id)),
  }));
  if (found.length <= MAX_LISTED) return found;
  const first = found[0]!;
  const who = `${epicName(recording, first.epic)} and ${counted(found.length - 1, 'other epic')}`;
  return [
    {
      ...first,
      message: `${who} run more than once on this store, so they repeat their work for every action.`,
    },
  ];
}

function startOf(recording: Recording, epic: EpicId): number {
  return recording.eventsOf(outputChains(recording, epic)[0]?.operators.at(-1)?.id ?? 0).at(0);
}
