/** A line of RxJS marble syntax, in which one character is one millisecond. */
export interface MarbleLine {
  /** Where the line starts to count: later than 0 for a cold observable. */
  start: number;
  /** In order. Each symbol is one character. */
  marks: { frame: number; symbol: string }[];
  /** Writes each wait whole, and stays blank where only other lines have a mark. */
  isSparse?: boolean;
}

export const MARBLE_LETTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';

/** Shorter waits are drawn as dashes. */
const MIN_WRITTEN_WAIT = 5;

/** A line's text at each frame. Marks that share a frame form a group, `(ab)`. */
function tokensOf({ marks }: MarbleLine): Map<number, string> {
  const symbols = new Map<number, string>();
  for (const { frame, symbol } of marks) symbols.set(frame, (symbols.get(frame) ?? '') + symbol);
  return new Map([...symbols].map(([frame, text]) => [frame, text.length > 1 ? `(${text})` : text]));
}

/**
 * Writes lines so that each frame has the same column in all of them. A group takes a frame for each of its
 * characters, so a mark that follows it sooner than that comes out late: callers that need exact times avoid it.
 */
export function alignMarbles(lines: MarbleLine[]): string[] {
  const rows = lines.map((line) => ({
    tokens: tokensOf(line),
    start: line.start,
    isSparse: line.isSparse,
    last: line.marks.at(-1)?.frame ?? line.start,
    cursor: line.start,
    text: '',
  }));
  const frames = [...new Set(rows.flatMap((row) => [row.start, ...row.tokens.keys()]))].toSorted(
    (a, b) => a - b,
  );

  for (const [index, frame] of frames.entries()) {
    const live = rows.filter(({ start, last, isSparse, tokens }) =>
      isSparse ? tokens.has(frame) : start <= frame && frame <= last,
    );
    const indent = Math.max(0, ...rows.map(({ text }) => text.length));
    const leads = live.map(
      ({ text, cursor, isSparse }) => (isSparse ? text : text.padEnd(indent)) + wait(frame - cursor),
    );
    const column = Math.max(indent, ...leads.map((lead) => lead.length));
    const widest = Math.max(1, ...live.map(({ tokens }) => tokens.get(frame)?.length ?? 0));
    const filler = '-'.repeat(Math.min(widest, (frames[index + 1] ?? Infinity) - frame));
    for (const [place, row] of live.entries()) {
      const ownToken = row.tokens.get(frame);
      const token = ownToken
        ? ownToken.padEnd(frame < row.last && !row.isSparse ? filler.length : 0, '-')
        : filler;
      if (!ownToken && row.cursor > frame) continue;
      row.text += leads[place]!.slice(row.text.length).padStart(column - row.text.length) + token;
      row.cursor = Math.max(row.cursor, frame) + token.length;
    }
  }
  return rows.map(({ text }) => text);
}

function wait(frames: number): string {
  if (frames < MIN_WRITTEN_WAIT) return '-'.repeat(Math.max(0, frames));
  return frames % 1000 === 0 ? ` ${frames / 1000}s ` : ` ${frames}ms `;
}
