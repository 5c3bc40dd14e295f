import { perStructure } from '../model/per-structure';
import type { Recording } from '../model/recording';

/** The folders of an address and then its file, without the origin and the query. */
export function pathOf(url: string): string[] {
  return url
    .replace(/^[\w+-]+:\/\/[^/]*|[?#].*$/g, '')
    .split(/[/\\]/)
    .filter((part) => part !== '' && part !== '.');
}

/** How many parts all the paths share at their start. Each is left at least one of its own. */
export function sharedStart(paths: string[][]): number {
  const [first = []] = paths;
  let count = 0;
  while (first.length > 0 && paths.every((path) => count < path.length - 1 && path[count] === first[count]))
    count++;
  return count;
}

/** Gives, for one of these paths, the shortest ending that none of the others has. */
export function distinctEndings(paths: string[][]): (path: string[]) => string[] {
  const endingsOf = (path: string[]): string[][] => path.map((_, index) => path.slice(-1 - index));
  const owners = new Map<string, Set<string>>();
  for (const path of paths) {
    for (const ending of endingsOf(path).map((parts) => parts.join('/'))) {
      owners.set(ending, (owners.get(ending) ?? new Set()).add(path.join('/')));
    }
  }
  return (path) => endingsOf(path).find((ending) => (owners.get(ending.join('/'))?.size ?? 0) <= 1) ?? path;
}

const knownFiles = perStructure(({ labels }) => {
  const all = [...labels.epics.values(), ...labels.sites.values(), ...labels.operators.values()];
  const paths = [...new Set(all.flatMap(({ position }) => position?.url ?? []))].map(pathOf);
  return { endingOf: distinctEndings(paths), rootLength: sharedStart(paths) };
});

/** `epics.ts`, or `users/list/index.tsx` where it takes folders to tell the file from others in the recording. */
export function fileName(recording: Recording, url: string): string {
  const path = pathOf(url);
  const ending = knownFiles(recording).endingOf(path);
  const isBareIndex = ending.length === 1 && ending[0]!.startsWith('index.');
  return (isBareIndex ? path.slice(-2) : ending).join('/') || url;
}

/** A file's path without the folders that the whole app is in, which a search would find everywhere. */
export function pathInApp(recording: Recording, url: string): string {
  const path = pathOf(url).slice(knownFiles(recording).rootLength).join('/');
  const name = fileName(recording, url);
  return name.length > path.length ? name : path;
}
