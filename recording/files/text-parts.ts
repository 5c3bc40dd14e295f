/** `parts.join('').trim()`, still in parts, of which none is empty. */
export function trimParts(parts: string[]): string[] {
  const hasText = (part: string): boolean => /\S/.test(part);
  const kept = parts.slice(Math.max(0, parts.findIndex(hasText)), parts.findLastIndex(hasText) + 1);
  return kept
    .map((part, index) => (index === 0 ? part.trimStart() : part))
    .map((part, index) => (index === kept.length - 1 ? part.trimEnd() : part))
    .filter((part) => part !== '');
}

/** `parts.join('').includes(wanted)`. */
export function partsInclude(parts: string[], wanted: string): boolean {
  let tail = '';
  return parts.some((part) => {
    const isFound = part.includes(wanted) || (tail + part.slice(0, wanted.length)).includes(wanted);
    tail = (tail + part.slice(-wanted.length)).slice(-wanted.length);
    return isFound;
  });
}
