import type { EpicId, OperatorId, SiteId } from '../protocol';

/** In the original source where a map allows. `line` and `column` count from 1. */
export interface SourcePosition {
  url: string;
  line: number;
  column: number;
  /** The same place in the script that runs, if a map was applied. Firefox opens only these. */
  generated?: { url: string; line: number; column: number };
}

export interface OperatorLabel {
  /** As its author calls it: `debounceTime`. Empty in `Labels` where the source has none: use `operatorLabel`. */
  name: string;
  /** A short form of the source: `debounceTime(300)`, `switchMap(…)`. `≈` marks a name inferred from behaviour. */
  text: string;
  position: SourcePosition | null;
  /** From a `.pipe(` inside RxJS or redux-observable, which the app's author never wrote. */
  internal: boolean;
  /** For an `ofType`: an argument that can match no action. */
  badType?: BadType;
}

export const BAD_TYPES = ['none', 'undefined', 'array', 'either', 'function'] as const;

export interface BadType {
  kind: (typeof BAD_TYPES)[number];
  /** The argument as it is written. */
  text: string;
}

export interface EpicLabel {
  /** Not yet unique: use `epicName`. */
  name: string;
  position: SourcePosition | null;
  /** The text of the epic's function, where it is short enough to keep. */
  source?: string;
}

export interface SiteLabel {
  /** The app's function that dispatched the action. */
  functionName: string;
  position: SourcePosition;
}

/** What reading the app's source has found so far. Filled lazily; saved with the recording. */
export interface Labels {
  operators: Map<OperatorId, OperatorLabel>;
  epics: Map<EpicId, EpicLabel>;
  sites: Map<SiteId, SiteLabel>;
}

/** Gives the text of a script or a source map, or null where it cannot be read. */
export type SourceReader = (url: string) => Promise<string | null>;
