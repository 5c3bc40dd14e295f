import jsTokens from 'js-tokens';
import { nextTurn } from '../model/next-turn';

export interface Span {
  start: number;
  end: number;
}

/** The inside of a pair of braces, or the whole script. */
export interface Block extends Span {
  /** Just after each semicolon that ends one of its own statements. */
  cuts: number[];
}

const TOKENS_PER_TURN = 50_000;

/** Finds the blocks of a script that is too long to parse whole, outermost first, a slice at a time. */
export async function scanBlocks(text: string): Promise<Block[]> {
  const script: Block = { start: 0, end: text.length, cuts: [] };
  const blocks = [script];
  const open: (Block | null)[] = [script];
  let [offset, count] = [0, 0];
  for (const { type, value } of jsTokens(text)) {
    offset += value.length;
    if (++count % TOKENS_PER_TURN === 0) await nextTurn();
    if (type === 'TemplateHead') open.push(null);
    else if (type === 'TemplateTail') open.pop();
    else if (type !== 'Punctuator') continue;
    else if (value === '(' || value === '[') open.push(null);
    else if (value === '{') {
      const block = { start: offset, end: text.length, cuts: [] };
      blocks.push(block);
      open.push(block);
    } else if (value === ')' || value === ']' || value === '}') {
      const block = open.length > 1 ? open.pop() : null;
      if (block) block.end = offset - 1;
    } else if (value === ';' && !/^\s*(else|while)\b/.test(text.slice(offset, offset + 80))) {
      open.at(-1)?.cuts.push(offset);
    }
  }
  return blocks;
}

/** Runs of whole statements round `offset`, widest first, none longer than `limit`. */
export function spansAround(blocks: Block[], offset: number, limit: number): Span[] {
  return blocks
    .filter(({ start, end }) => start <= offset && offset < end)
    .map(({ start, end, cuts }) => {
      // Cutting on a grid gives neighbouring offsets the same span, which is then parsed once.
      const cell = Math.floor(limit / 4);
      const from = offset - (offset % cell);
      const between = (low: number, high: number): Span => ({
        start: cuts.findLast((cut) => cut <= low) ?? start,
        end: cuts.find((cut) => cut > high) ?? end,
      });
      const wide = between(from, from + cell);
      return wide.end - wide.start <= limit ? wide : between(offset, offset);
    })
    .filter(({ start, end }) => end - start <= limit);
}
