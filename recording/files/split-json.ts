import { damaged, truncated } from './file-error';
import type { Steps } from './steps';

export interface SplitJson {
  /** The document with a 0 in the place of each object that was cut out. */
  rest: string;
  /** The text of each object in the list. */
  items: string[];
}

const [NEWLINE, SPACE, QUOTE, BACKSLASH] = [0x0a, 0x20, 0x22, 0x5c];
const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [0x5b, 0x5d, 0x7b, 0x7d];
/** Inside the document, inside its list, and inside the object. */
const ITEM_DEPTH = 3;

/**
 * Cuts the objects out of the list under one top-level key, so that `JSON.parse`, which cannot be paused, gets
 * them one by one. Only counts brackets: it takes any layout or order of keys, and leaves syntax to the parser.
 * The parts of the text may end anywhere, and none is empty.
 */
export function* splitJson(parts: string[], key: string): Steps<SplitJson> {
  const splitter = new Splitter(key);
  for (const [index, part] of parts.entries()) {
    const end = splitter.read(part);
    if (end === part.length && index === parts.length - 1) return splitter.result();
    if (end !== null) throw damaged(`more text follows the end of its JSON, on line ${splitter.line}`);
    yield index / parts.length;
  }
  throw truncated(`on line ${splitter.line} with its JSON still open`);
}

class Splitter {
  line = 1;
  private readonly rest: string[] = [];
  private readonly items: string[] = [];
  /** The text since the last cut, from earlier parts. */
  private uncut = '';
  private depth = 0;
  private inString = false;
  private isEscaped = false;
  /** The start of the latest string at the top level, which is the key of any list that opens there. */
  private topString = '';

  constructor(private readonly key: string) {}

  result(): SplitJson {
    return { rest: [...this.rest, this.uncut].join('0'), items: this.items };
  }

  /** Gives the place in `part` where the document ends, or null if it goes on. */
  read(part: string): number | null {
    let cut = 0;
    let end: number | null = null;
    for (let at = 0; at < part.length && end === null; at++) {
      const code = part.charCodeAt(at);
      if (this.inString) {
        this.readInString(code);
      } else if (code === QUOTE) {
        this.inString = true;
        if (this.depth === 1) this.topString = '';
      } else if (code === NEWLINE) {
        this.line++;
      } else if (code === OPEN_LIST || code === OPEN_OBJECT) {
        this.depth++;
        if (this.isAtItem()) this.cutInto(this.rest, part.slice(cut, (cut = at)));
      } else if (code === CLOSE_LIST || code === CLOSE_OBJECT) {
        if (this.isAtItem()) this.cutInto(this.items, part.slice(cut, (cut = at + 1)));
        if (--this.depth === 0) end = at + 1;
      }
    }
    this.uncut += part.slice(cut);
    return end;
  }

  private readInString(code: number): void {
    if (code < SPACE) throw damaged(`a string in its JSON is not closed on line ${this.line}`);
    this.inString = this.isEscaped || code !== QUOTE;
    this.isEscaped = !this.isEscaped && code === BACKSLASH;
    if (this.inString && this.depth === 1 && this.topString.length <= this.key.length) {
      this.topString += String.fromCharCode(code);
    }
  }

  private isAtItem(): boolean {
    return this.depth === ITEM_DEPTH && this.topString === this.key;
  }

  private cutInto(pieces: string[], text: string): void {
    pieces.push(this.uncut + text);
    this.uncut = '';
  }
}
