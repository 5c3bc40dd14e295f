/** Leaves room for the indentation and the key that come before a list. */
const INLINE_WIDTH = 76;

export function indent(lines: string[]): string[] {
  return lines.flatMap((text) => text.split('\n')).map((line) => line && `  ${line}`);
}

/** On one line where it fits, and otherwise one item a line. */
export function list(open: string, items: string[], close: string): string {
  const inline = items.join(', ');
  if (inline.length > INLINE_WIDTH || inline.includes('\n')) return block(open, items, close);
  const space = inline && open.endsWith('{') ? ' ' : '';
  return open + space + inline + space + close;
}

export function block(open: string, items: string[], close: string): string {
  return items.length === 0
    ? open + close
    : [open, ...indent(items.map((item) => `${item},`)), close].join('\n');
}

/** Groups of lines with an empty line between those that have any. */
export function paragraphs(...groups: string[][]): string[] {
  return groups
    .filter((lines) => lines.length > 0)
    .flatMap((lines, index) => (index ? ['', ...lines] : lines));
}
