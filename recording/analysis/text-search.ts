// What the search box finds, in every view. `text` is in lower case.
import { epicTitle } from '../labels/epic-titles';
import { pathInApp } from '../labels/file-names';
import { epicName } from '../labels/names';
import type { SourcePosition } from '../model/label-types';
import { perStructure } from '../model/per-structure';
import type { EpicId, EventId } from '../protocol';
import type { Recording } from '../model/recording';
import { containsText } from './payload-search';

const searchable = perStructure((recording) => {
  const { epics, labels } = recording;
  const fileOf = (position: SourcePosition | null | undefined): string =>
    position ? pathInApp(recording, position.url) : '';
  const wordsOf = (epic: EpicId): string[] => [
    epicName(recording, epic),
    epicTitle(recording, epic),
    fileOf(labels.epics.get(epic)?.position),
  ];
  return {
    epics: new Map([...epics.keys()].map((epic) => [epic, wordsOf(epic).join('\n').toLowerCase()])),
    sites: new Map([...labels.sites].map(([site, { position }]) => [site, fileOf(position).toLowerCase()])),
  };
});

/** By its name or its file. */
export function epicMatches(recording: Recording, epic: EpicId, text: string): boolean {
  return searchable(recording).epics.get(epic)?.includes(text) ?? false;
}

/** By its type, a value in it, the epic that emitted it or the file that dispatched it. */
export function actionMatches(recording: Recording, action: EventId, text: string): boolean {
  const { type, epic, site } = recording.actions.get(action)!;
  return (
    type.toLowerCase().includes(text) ||
    epicMatches(recording, epic, text) ||
    searchable(recording).sites.get(site)?.includes(text) ||
    containsText(recording.valueOf(action), text)
  );
}
