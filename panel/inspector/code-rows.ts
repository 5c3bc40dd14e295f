import { classHighlighter, highlightTree } from '@lezer/highlight';
import { parser } from '@lezer/javascript';
import { LINE_BREAK, type EpicCode, type WrittenOperator } from '../../recording/analysis/epic-code';

const SCRIPT_PARSER = parser.configure({ dialect: 'ts jsx' });
/** A minified epic would otherwise drift off to the right. */
const MAX_INDENT = 40;

export interface Token {
  text: string;
  /** Lezer's, such as `tok-keyword`. */
  className: string;
}

/** A line of the source, or the part of one from an operator on: the margin has room for one operator a row. */
export interface CodeRow {
  start: number;
  end: number;
  /** Null where it goes on from the row above. */
  line: number | null;
  indent: number;
  operator?: WrittenOperator;
}

export function rowsOf({ text, firstLine, operators }: EpicCode): CodeRow[] {
  const breaks = [...text.matchAll(LINE_BREAK)];
  const lines = [0, ...breaks.map((end) => end.index + end[0].length)].map((start, index) => {
    const end = breaks[index]?.index ?? text.length;
    const [margin] = /^[ \t]*/.exec(text.slice(start, end))!;
    return { start: start + margin.length, end, indent: margin.replaceAll('\t', '  ').length };
  });
  const narrow = narrowing(lines.slice(1).flatMap(({ start, end, indent }) => (start < end ? indent : [])));

  return lines.flatMap(({ start, end, indent }, index) => {
    const here = operators.filter((operator) => operator.start >= start && operator.start < end);
    const starts = [start, ...here.slice(1).map((operator) => operator.start)];
    return starts.map((from, part) => ({
      start: from,
      end: starts[part + 1] ?? end,
      line: part === 0 ? firstLine + index : null,
      indent: (index === 0 ? 0 : narrow(indent)) + (part === 0 ? 0 : 2),
      operator: here[part],
    }));
  });
}

/** The inspector is narrow, so each level of indentation becomes two columns, counted from the function's own. */
function narrowing(indents: number[]): (indent: number) => number {
  const levels = [...new Set(indents)].toSorted((a, b) => a - b);
  // The last line closes the function, unless its body is an expression, which is a level further in.
  const first = indents.indexOf(levels[0]!) === 0 ? 1 : 0;
  return (indent) => Math.min(MAX_INDENT, 2 * Math.max(0, levels.indexOf(indent) + first));
}

/** Gives the coloured pieces of any span of the text. */
export function highlighter(text: string): (start: number, end: number) => Token[] {
  const tree = SCRIPT_PARSER.parse(text);
  return (start, end) => {
    const tokens: Token[] = [];
    let done = start;
    const addUpTo = (to: number, className: string): void => {
      if (to > done) tokens.push({ text: text.slice(done, to), className });
      done = Math.max(done, to);
    };
    highlightTree(
      tree,
      classHighlighter,
      (from, to, className) => {
        addUpTo(Math.min(from, end), '');
        addUpTo(Math.min(to, end), className);
      },
      start,
      end,
    );
    addUpTo(end, '');
    return tokens;
  };
}
