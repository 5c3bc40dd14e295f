import { childrenOf, isTagged } from '../../model/snapshots';
import type { Snapshot } from '../../protocol';

/** In characters of JSON: about a dozen lines. */
const LARGE = 360;
/** An action or a slice of state with this many keys stays in the test, and only its large parts move. */
const FEW_KEYS = 5;
const WIDTH = 120;
const MAX_LINES = 12;

/** Whether a value belongs at the end of the file. */
export function isLarge(snapshot: Snapshot): boolean {
  const children = childrenOf(snapshot);
  if (children.length === 0 || JSON.stringify(snapshot).length <= LARGE) return false;
  return Array.isArray(snapshot) || isTagged(snapshot) || children.length > FEW_KEYS;
}

/** A function, and not a constant, so that the test above can use it. Its items fill each line. */
export function dataFunction(name: string, code: string): string[] {
  const [opening = '', ...rest] = code.split('\n');
  const closing = rest.pop() ?? '';
  // No string has a line break in it, so each line is a whole piece of syntax.
  const items = rest
    .join('\n')
    .replace(/,\n\s*([}\])])/g, (_, close: string) => (close === '}' ? ' }' : close))
    .replace(/([[(])\n\s*/g, '$1')
    .replace(/\n {4,}/g, ' ')
    .split('\n')
    .map((item) => item.trim());
  const width = Math.max(WIDTH, items.join(' ').length / MAX_LINES);
  const lines: string[] = [];
  for (const item of items) {
    const last = lines.at(-1);
    const isFull =
      last === undefined || (width > WIDTH ? last.length >= width : last.length + item.length >= width);
    if (isFull) lines.push(`    ${item}`);
    else lines[lines.length - 1] += ` ${item}`;
  }
  return [
    '// prettier-ignore',
    `function ${name}() {`,
    `  return ${opening}`,
    ...lines,
    `  ${closing};`,
    '}',
  ];
}
