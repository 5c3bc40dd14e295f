import { perStructure } from './per-structure';
import type { Recording } from './recording';
import { getOrAdd } from './get-or-add';

/** Remembers a fact about one lane or epic until the structure changes: rules conclude on every frame. */
export function perId<T>(
  derive: (recording: Recording, id: number) => T,
): (recording: Recording, id: number) => T {
  const known = perStructure(() => new Map<number, T>());
  return (recording, id) => getOrAdd(known(recording), id, () => derive(recording, id));
}
