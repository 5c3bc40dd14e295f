// A public type, so this file imports nothing.
export interface TestOptions {
  /** The epic's name, as `report()` gives it. */
  epic: string;
  /** The module that exports the epic, as the test file will import it. */
  importFrom: string;
  /** Vitest unless given. */
  runner?: 'vitest' | 'jest' | 'node';
  /** In milliseconds since the store was created. */
  range?: { from?: number; to?: number };
  /** The name that the epic is exported by, if it is not its own; `default` for a default export. */
  exportName?: string;
}
