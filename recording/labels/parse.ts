import { parse, type ParserPlugin } from '@babel/parser';
import type { Program } from '@babel/types';

/** A tree takes some fifty times the memory of its text, so only the latest are kept. */
const MAX_CACHED_LENGTH = 1 << 20;

const trees = new Map<string, Program | null>();
let cachedLength = 0;

/** Parses statements that begin `offset` characters into their file. Null if they are in no known dialect. */
export function parseStatements(text: string, url: string, offset: number): Program | null {
  const key = `${offset} ${text}`;
  let tree = trees.get(key);
  if (tree === undefined) {
    tree = parseInAnyDialect(text, url, offset);
    cachedLength += key.length;
  }
  trees.delete(key);
  trees.set(key, tree);
  for (const oldest of trees.keys()) {
    if (cachedLength <= MAX_CACHED_LENGTH || oldest === key) break;
    trees.delete(oldest);
    cachedLength -= oldest.length;
  }
  return tree;
}

/** Likeliest first: `<T>(x)` parses in more than one, with different meanings. */
function dialectsOf(url: string): ParserPlugin[][] {
  if (/\.tsx\b/.test(url)) return [['typescript', 'jsx']];
  if (/\.[cm]?ts\b/.test(url)) return [['typescript']];
  return [['jsx'], ['jsx', 'flow'], ['typescript']];
}

function parseInAnyDialect(text: string, url: string, startIndex: number): Program | null {
  for (const dialect of dialectsOf(url)) {
    try {
      return parse(text, {
        sourceType: 'unambiguous',
        plugins: [...dialect, 'decorators-legacy', 'decoratorAutoAccessors', 'exportDefaultFrom'],
        startIndex,
        errorRecovery: true,
        attachComment: false,
        allowAwaitOutsideFunction: true,
        allowReturnOutsideFunction: true,
      }).program;
    } catch {
      continue;
    }
  }
  return null;
}
