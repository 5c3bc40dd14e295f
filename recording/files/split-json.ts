import { damaged, truncated } from './file-error';
import type { Steps } from './steps';

export interface SplitJson {
  /** The document with a 0 in the place of each object that was cut out. */
  rest: string;
  /** The text of each object in the list. */
  items: string[];
}

const STEP_LENGTH = 1 << 19;
const [QUOTE, BACKSLASH] = [0x22, 0x5c];
const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [0x5b, 0x5d, 0x7b, 0x7d];

/**
 * Cuts the objects out of the list under one top-level key, so that `JSON.parse`, which cannot be paused, gets
 * them one by one. Only counts brackets: it takes any layout or order of keys, and leaves syntax to the parser.
 */
export function* splitJson(text: string, key: string): Steps<SplitJson> {
  const quotedKey = JSON.stringify(key);
  const rest: string[] = [];
  const items: string[] = [];
  let [depth, cut, pauseAt, inList] = [0, 0, STEP_LENGTH, false];
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) {
      if (depth === 1) inList = text.startsWith(quotedKey, at);
      at = endOfString(text, at);
    } else if (code === OPEN_LIST || code === OPEN_OBJECT) {
      if (++depth === 3 && inList) rest.push(text.slice(cut, (cut = at)));
    } else if (code === CLOSE_LIST || code === CLOSE_OBJECT) {
      if (depth === 3 && inList) items.push(text.slice(cut, (cut = at + 1)));
      if (--depth > 0) continue;
      if (at + 1 < text.length)
        throw damaged(`more text follows the end of its JSON, on line ${lineAt(text, at)}`);
      return { rest: [...rest, text.slice(cut)].join('0'), items };
    }
    if (at >= pauseAt) {
      pauseAt = at + STEP_LENGTH;
      yield at / text.length;
    }
  }
  throw truncated(`on line ${lineAt(text, text.length)} with its JSON still open`);
}

function endOfString(text: string, start: number): number {
  for (let at = start + 1; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) return at;
    if (code === BACKSLASH) at++;
    else if (code < 0x20) throw damaged(`a string in its JSON is not closed on line ${lineAt(text, at)}`);
  }
  return text.length;
}

function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) line++;
  return line;
}
