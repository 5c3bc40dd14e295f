// `combineEpics` keeps its epics in a closure, and calls them from `epics.map(…)`, as most combiners do. Standing in
// for `Array.prototype.map`, only while epics are being built, shows each function and what it returned.
import { isWritable, patch, type Patch } from '../platform/built-ins';

export type MapCallback = (this: unknown, item: unknown, index: number, list: unknown[]) => unknown;

/** Hears of a `map` over functions. It must return what `map` gives for the app's callback or for one that calls it. */
export type MapListener = (callback: MapCallback, map: (callback: MapCallback) => unknown) => unknown;

let standIn: Patch | null = null;

export function whileSeeingMaps<T>(listener: MapListener, work: () => T): T {
  if (standIn) return work();
  const apply = (map: (...args: unknown[]) => unknown, list: unknown, args: unknown[]): unknown =>
    isListOfFunctions(list) && typeof args[0] === 'function'
      ? listener(args[0] as MapCallback, (callback) => map.call(list, callback, args[1]))
      : map.apply(list, args);
  // A proxy has the name, the length and the text of a built-in.
  standIn = patch<() => unknown>(Array.prototype, 'map', (map) => new Proxy(map, { apply }));
  try {
    return work();
  } finally {
    standIn?.lift();
    standIn = null;
  }
}

export function whileNotSeeingMaps<T>(work: () => T): T {
  const lifted = standIn;
  lifted?.lift();
  standIn = null;
  try {
    return work();
  } finally {
    lifted?.apply();
    standIn = lifted;
  }
}

/** False where the built-ins are frozen. */
export function canSeeMaps(): boolean {
  return isWritable(Array.prototype, 'map');
}

function isListOfFunctions(list: unknown): list is unknown[] {
  return Array.isArray(list) && list.length > 0 && list.every((item) => typeof item === 'function');
}
