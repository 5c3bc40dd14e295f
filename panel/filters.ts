import * as v from 'valibot';
import { defineSetting } from './settings';

/** Action types that the user finds noisy. */
export const hiddenTypes = defineSetting('hidden-types', v.array(v.string()), []);

/** Epics that stay at the top of the timeline, by name. */
export const pinnedEpics = defineSetting('pinned-epics', v.array(v.string()), []);

export const EPIC_FILTERS = ['all', 'active', 'cancelled', 'errored'] as const;
export type EpicFilter = (typeof EPIC_FILTERS)[number];
export const epicFilter = defineSetting('epic-filter', v.picklist(EPIC_FILTERS), 'all');

/** Adds `item` to a list that lacks it, and takes it from one that has it. */
export function toggled(list: string[], item: string): string[] {
  return list.includes(item) ? list.filter((other) => other !== item) : [...list, item];
}
