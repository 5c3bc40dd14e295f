/**
 * An entry of a short list that runs from the newest to the oldest. An epic's lanes have left the processor's cache by
 * its next action, and there each lookup in a Map costs several misses.
 */
export interface Keyed<T> {
  readonly key: number;
  readonly older: T | null;
}

export function findByKey<T extends Keyed<T>>(newest: T | null, key: number): T | null {
  let entry = newest;
  while (entry && entry.key !== key) entry = entry.older;
  return entry;
}
