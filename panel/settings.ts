import { useSyncExternalStore } from 'react';
import * as v from 'valibot';

/** A choice that outlives the panel. */
export interface Setting<T> {
  get: () => T;
  set: (value: T) => void;
  subscribe: (listener: () => void) => () => void;
}

/** Call once, at the top of a module. A stored value that does not fit `schema` gives way to `fallback`. */
export function defineSetting<T>(name: string, schema: v.GenericSchema<T>, fallback: NoInfer<T>): Setting<T> {
  const key = `epicscope:${name}`;
  const listeners = new Set<() => void>();
  let current: { value: T } | undefined;

  function load(): T {
    try {
      return v.parse(schema, JSON.parse(localStorage.getItem(key) ?? ''));
    } catch {
      return fallback;
    }
  }

  return {
    get: () => (current ??= { value: load() }).value,
    set(value) {
      current = { value };
      try {
        localStorage.setItem(key, JSON.stringify(value));
      } catch {
        // Storage is blocked or full: the choice lasts until the panel closes.
      }
      for (const listener of listeners) listener();
    },
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
  };
}

export function useSetting<T>(setting: Setting<T>): [value: T, set: (value: T) => void] {
  return [useSyncExternalStore(setting.subscribe, setting.get), setting.set];
}
