/** Action types can be made at run time, so the kinds of one mistake have no natural end. */
const MAX_KINDS = 500;

/** Folds repeats: keeps the first sighting under each key, and counts them all. */
export class Tally<Sighting extends object> {
  private readonly entries = new Map<string, Sighting & { key: string; count: number }>();

  /** Returns the entry that the sighting was folded into. */
  add(key: string, sighting: Sighting): Sighting | undefined {
    const known = this.entries.get(key);
    if (known) known.count++;
    else if (this.entries.size < MAX_KINDS) this.entries.set(key, { ...sighting, key, count: 1 });
    return this.entries.get(key);
  }

  list(): (Sighting & { key: string; count: number })[] {
    return [...this.entries.values()];
  }
}

/** Keeps the first diagnosis under each key, with the counts of them all. */
export function foldRepeats<T extends { key: string; count: number }>(diagnoses: T[]): T[] {
  const folded = new Map<string, T>();
  for (const diagnosis of diagnoses) {
    const first = folded.get(diagnosis.key);
    folded.set(diagnosis.key, first ? { ...first, count: first.count + diagnosis.count } : diagnosis);
  }
  return [...folded.values()];
}
