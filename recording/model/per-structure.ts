import type { Recording } from './recording';

/** Remembers what `derive` gives for a recording until its epics, operators or labels change. */
export function perStructure<T>(derive: (recording: Recording) => T): (recording: Recording) => T {
  const results = new WeakMap<Recording, { version: number; result: T }>();
  return (recording) => {
    let known = results.get(recording);
    if (known?.version !== recording.structureVersion) {
      known = { version: recording.structureVersion, result: derive(recording) };
      results.set(recording, known);
    }
    return known.result;
  };
}
