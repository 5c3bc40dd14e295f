import type { EventId, Snapshot } from '../protocol';
import { changesIn } from './state-changes';
import type { Recording } from '../model/recording';
import { childrenOf, isTagged, isTruncated } from '../model/snapshots';

/** Keys from the root of the state. */
export type StatePath = string[];

/** How many State events one query reads. */
const MAX_SCANNED = 5000;

/** What one State event did to one part of the state. */
export interface PathChange {
  /** The State event. Its cause is the action. */
  state: EventId;
  /** The part that was asked about, or the first part inside it that changed. */
  path: StatePath;
  before?: Snapshot;
  after?: Snapshot;
  /** False where something round the part was replaced, and too little of that was recorded to tell. */
  isCertain: boolean;
}

export function pathText(path: StatePath): string {
  return ['state', ...path].join('.');
}

/** Whether one part is, or lies inside, the other. */
export function overlap(a: StatePath, b: StatePath): boolean {
  return a.every((key, index) => index >= b.length || key === b[index]);
}

/** Null if the event left that part as it was. */
export function changeAt(recording: Recording, state: EventId, wanted: StatePath): PathChange | null {
  let doubt: PathChange | null = null;
  for (const { path, more, ...sides } of changesIn(recording, state)) {
    if (path.some((key, index) => index < wanted.length && key !== wanted[index])) continue;
    if (!more && path.length >= wanted.length) return { state, path, ...sides, isCertain: true };
    const [before, after] = [sides.before, sides.after].map((side) =>
      partOf(side, wanted.slice(path.length)),
    );
    const isKnown = !more && before !== UNKNOWN && after !== UNKNOWN;
    if (isKnown && differ(before, after)) return { state, path: wanted, before, after, isCertain: true };
    if (!isKnown || isCutAnywhere(after)) doubt = { state, path: wanted, isCertain: false };
  }
  return doubt;
}

const UNKNOWN = Symbol('unknown');

function partOf(whole: Snapshot | undefined, path: StatePath): Snapshot | undefined | typeof UNKNOWN {
  let part = whole;
  for (const key of path) {
    const size = Array.isArray(part) ? part.length : isTagged(part) ? part.size : undefined;
    const child = childrenOf(part).find(([other]) => keyText(other) === key);
    if (!child && size !== undefined && (key === 'length' || key === 'size')) part = size;
    else if (!child && isHidden(part)) return UNKNOWN;
    else part = child?.[1];
  }
  return part;
}

function isHidden(snapshot: Snapshot | undefined): boolean {
  return isTruncated(snapshot) || (isTagged(snapshot) && /^(redacted|getter|opaque|cycle)$/.test(snapshot.$));
}

export function isCutAnywhere(snapshot: Snapshot | undefined): boolean {
  return isHidden(snapshot) || childrenOf(snapshot).some(([, child]) => isCutAnywhere(child));
}

function differ(before: Snapshot | undefined, after: Snapshot | undefined): boolean {
  return JSON.stringify(before) !== JSON.stringify(after);
}

function keyText(key: Snapshot): string {
  return typeof key === 'string' ? key : JSON.stringify(key);
}

export interface PathHistory {
  changes: PathChange[];
  /** The State event to read on from; 0 if there are no more. */
  next: EventId;
}

/** The changes to a part of the state, from State event `from` on, towards newer ones or towards older. */
export function historyOf(
  recording: Recording,
  path: StatePath,
  { from, step, limit }: { from: EventId; step: 1 | -1; limit: number },
): PathHistory {
  const { states, events } = recording;
  const changes: PathChange[] = [];
  let index = step > 0 ? states.indexFrom(from) : states.indexFrom(from + 1) - 1;
  for (
    let left = MAX_SCANNED;
    left > 0 && states.at(index) && changes.length < limit;
    left--, index += step
  ) {
    const state = states.at(index);
    // The first state is no action's doing.
    const change = events.cause(state) !== 0 && changeAt(recording, state, path);
    if (change) changes.push(change);
  }
  return { changes, next: states.at(index) };
}

/** The last word of a path, unless that is its root. An index is no word, since no list spells it out. */
const WORD = /(?!^state\.)\b[a-z]+(?=[^a-z]*$)/;

/** Whether any key or text in a snapshot holds this word. */
function mentions(snapshot: Snapshot | undefined, word: string): boolean {
  if (typeof snapshot === 'string') return snapshot.toLowerCase().includes(word);
  if (typeof snapshot !== 'object' || snapshot === null) return false;
  if (Array.isArray(snapshot)) return snapshot.some((item) => mentions(item, word));
  for (const key in snapshot) {
    if (mentions(key, word) || mentions((snapshot as Record<string, Snapshot>)[key], word)) return true;
  }
  return false;
}

/** Whether a State event changed a part whose path, such as `state.user.name`, holds `lowerCaseText`. */
export function changesPathWith(recording: Recording, state: EventId, lowerCaseText: string): boolean {
  // Most changes are ruled out far more cheaply, by a word of the text that is nowhere in them.
  const word = WORD.exec(lowerCaseText)?.[0];
  if (word && !mentions(recording.valueOf(state), word)) return false;

  // Every path starts with `state`, which counts only as a whole word.
  const isRooted = lowerCaseText.startsWith('state.');
  const holds = (path: string): boolean => (isRooted ? `state.${path}` : path).includes(lowerCaseText);

  function hasChangeUnder(path: string, before: Snapshot | undefined, after: Snapshot | undefined): boolean {
    if (holds(path)) return differ(before, after);
    if (typeof before !== 'object' && typeof after !== 'object') return false;
    const [was, is] = [before, after].map(
      (side) => new Map(childrenOf(side).map(([key, child]) => [keyText(key), child])),
    );
    return [...new Set([...was!.keys(), ...is!.keys()])].some((key) =>
      hasChangeUnder(`${path}${path && '.'}${key.toLowerCase()}`, was!.get(key), is!.get(key)),
    );
  }
  return changesIn(recording, state).some(({ path, before, after }) => {
    const text = path.join('.').toLowerCase();
    return holds(text) || hasChangeUnder(text, before, after);
  });
}
