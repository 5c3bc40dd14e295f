// With frozen built-ins and no stacks, as under SES, all that is left is the name `combineEpics(a, b)`. It lists
// the epics in the order in which `merge` subscribes to them.
import { Epic } from './epic';

const unnamedParts = new WeakMap<Epic, { output: unknown; names: string[] }>();

export function splitByName(epic: Epic, output: unknown): void {
  const names = namesIn(epic.name);
  if (names.length === 1) adopt(epic, names[0]!, output);
  if (names.length < 2) return;
  unnamedParts.set(epic, { output, names });
  epic.becomeCombiner();
}

/** Gives the next name to a stream that a combiner's `merge` is subscribing to. */
export function nameNextPart(combiner: Epic, merged: unknown, part: unknown): void {
  const parts = unnamedParts.get(combiner);
  const name = parts && parts.output === merged ? parts.names.shift() : undefined;
  if (name !== undefined) adopt(combiner, name, part);
}

function adopt(combiner: Epic, name: string, output: unknown): void {
  const child = new Epic(combiner.registry, combiner, null, name === '<anonymous>' ? '' : name);
  child.returned(output);
  splitByName(child, output);
}

function namesIn(name: string): string[] {
  const list = /^combineEpics\((.+)\)$/.exec(name)?.[1];
  const names: string[] = [];
  let depth = 0;
  for (const piece of list?.split(', ') ?? []) {
    names.push(depth > 0 ? `${names.pop()}, ${piece}` : piece);
    depth += piece.split('(').length - piece.split(')').length;
  }
  return names;
}
