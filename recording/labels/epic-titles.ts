import { appEpics } from '../model/outline';
import { perStructure } from '../model/per-structure';
import type { EpicId } from '../protocol';
import type { Recording } from '../model/recording';
import { distinctEndings, pathOf, sharedStart } from './file-names';
import { epicName } from './names';

const NUMBER = / #\d+$/;

/** `src/users/index.ts` and `src/users.ts` are both the module `src/users`. */
function modulePathOf(url: string): string[] {
  const path = pathOf(url.replace(/\.\w+([?#].*)?$/, ''));
  return path.length > 1 && path.at(-1) === 'index' ? path.slice(0, -1) : path;
}

/** Titles for epics that share a name. Those in one file, or whose file is not known, are told apart by number. */
function titlesOf(recording: Recording, name: string, namesakes: EpicId[]): [EpicId, string][] {
  const located = namesakes.flatMap((epic) => {
    const url = recording.labels.epics.get(epic)?.position?.url;
    return url ? [{ epic, path: modulePathOf(url) }] : [];
  });
  if (new Set(located.map(({ path }) => path.join('/'))).size < 2) return [];

  // In `users/epics.ts` and `roles/epics.ts`, the file's name says nothing.
  const sharedEnd = sharedStart(located.map(({ path }) => path.toReversed()));
  const paths = located.map(({ path }) => path.slice(0, path.length - sharedEnd));
  const endingOf = distinctEndings(paths);
  const places = paths.map((path) => endingOf(path).join('/'));
  return located.map(({ epic }, index) => {
    const place = places[index]!;
    const sharesFile = places.indexOf(place) !== places.lastIndexOf(place);
    return [epic, `${sharesFile ? epicName(recording, epic) : name} (${place})`];
  });
}

const titles = perStructure((recording) => {
  const byName = new Map<string, EpicId[]>();
  for (const { id } of appEpics(recording)) {
    const name = epicName(recording, id).replace(NUMBER, '');
    if (!byName.get(name)?.push(id)) byName.set(name, [id]);
  }
  const shared = [...byName].filter(([, epics]) => epics.length > 1);
  return new Map(shared.flatMap(([name, epics]) => titlesOf(recording, name, epics)));
});

/** What the panel calls an epic: `list (users)`, where a report has `list #2`. */
export function epicTitle(recording: Recording, epic: EpicId): string {
  return titles(recording).get(epic) ?? epicName(recording, epic);
}
