// A public type, so this file imports nothing.
export interface TestOptions {
  /** The epic's name, as `report()` gives it. */
  epic: string;
  /** The module that exports the epic, as the test file will import it. Unless given, the test lies beside that file. */
  importFrom?: string;
  /** Vitest unless given. */
  runner?: 'vitest' | 'jest' | 'node';
  /** In milliseconds since the store was created. */
  range?: { from?: number; to?: number };
  /** The name that the epic is exported by, or `default`. Unless given, it is read from the source. */
  exportName?: string;
}
