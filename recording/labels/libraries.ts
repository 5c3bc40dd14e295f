import type { Node } from '@babel/types';
import { descendants, enclosingFunctions, isCall, type Call } from './syntax';

const PACKAGE_PATHS = [
  /\/\.vite\/deps\w*\/([^/]+?)\.js(?:\?|$)/,
  /.*node_modules\/((?:@[^/]+\/)?[^/]+)\//,
  /^https?:\/\/(?:unpkg\.com|esm\.sh|cdn\.jsdelivr\.net\/npm)\/((?:@[^/]+\/)?[^/@]+)/,
];

/** The package that a script is a part of; null for the app's own. */
export function packageOf(url: string): string | null {
  if (/^(node:|webpack:\/\/[^/]*\/webpack\/)/.test(url)) return 'runtime';
  const path = url.replaceAll('\\', '/');
  for (const pattern of PACKAGE_PATHS) {
    const name = pattern.exec(path)?.[1];
    if (name) return name;
  }
  return null;
}

/** RxJS's own folders give it away under an alias, and in its own source maps. */
const RXJS_FILE = /[\\/]internal[\\/](operators|observable|scheduled|ajax)[\\/]|\/rxjs\.umd(\.min)?\.js/;

export function isStreamLibrary(url: string): boolean {
  return /^(rxjs(-compat|_\w+)?|redux-observable)$/.test(packageOf(url) ?? '') || RXJS_FILE.test(url);
}

/**
 * Recognises the pipes that RxJS makes for `delay`, `first` and `last` in a bundle with no map, and gives the
 * names of their operators. It looks at shape alone, since a minifier renames and inlines.
 */
export function rxjsPipeNames(call: Call, receiver: Node): string[] | null {
  const parameters = enclosingFunctions(call)[0]?.params ?? [];
  const [first, second] = parameters.map((node) => (node.type === 'Identifier' ? node.name : undefined));
  const [a, b, c] = call.arguments;
  const has = (node: Node | undefined, test: (part: Node) => boolean): boolean =>
    node !== undefined && [...descendants(node)].some(test);
  const isOne = (node: Node): boolean => node.type === 'NumericLiteral' && node.value === 1;
  const is = (name: string | undefined, node: Node | undefined): boolean =>
    node?.type === 'Identifier' && node.name === name;

  // (value, index) => innerFrom(selector(value, index)).pipe(take(1), mapTo(value))
  if (
    call.arguments.length === 2 &&
    has(receiver, (node) => isCall(node) && is(first, node.arguments[0]) && is(second, node.arguments[1])) &&
    has(a, isOne) &&
    has(b, (node) => is(first, node))
  ) {
    return ['take', 'mapTo'];
  }
  // (source) => source.pipe(predicate ? filter(…) : identity, take(1), hasDefault ? … : throwIfEmpty(…))
  if (
    call.arguments.length === 3 &&
    parameters.length === 1 &&
    is(first, receiver) &&
    a?.type === 'ConditionalExpression' &&
    has(b, isOne) &&
    c?.type === 'ConditionalExpression'
  ) {
    return ['filter', 'take', 'throwIfEmpty'];
  }
  return null;
}
