import type { Node } from '@babel/types';
import { nameOf } from '../labels/syntax';
import type { Draft } from './draft';
import { block, list } from './layout';
import { literal } from './literals';
import type { Call, Run, Signal } from './scenario';
import { keyOf, nameFrom, quote } from './source-text';

/** How one form of test writes what takes time. `name` is the dependency's path, with dots. */
export interface AsyncWriter {
  run(run: Run, name: string, variable: () => string): string;
  promise?(call: Call, settled: Signal | undefined, name: string): string;
}

interface Member {
  code?: string;
  children: Map<string, Member>;
}

const stubHelper = (take: string): string[] => [
  '/** A dependency that adds each of its calls to `calls`, and gives the results in turn. */',
  'function stub(calls, name, results) {',
  '  return (...args) => {',
  '    calls.push([name, ...args]);',
  `    return ${take};`,
  '  };',
  '}',
];
const STUB = stubHelper('results.shift()');
const LAZY_STUB = stubHelper('results.shift()()');

const IN_TURN = [
  '/** A stream that gives each new subscriber the next of `streams`. */',
  'function inTurn(...streams) {',
  '  return defer(() => streams.shift());',
  '}',
];

export function signalValue(draft: Draft, { kind, value }: Signal, name: string): string {
  return literal(draft, value, 'given', `${name}'s ${kind === 'error' ? 'error' : 'answer'}`);
}

/** Declares `dependencies`. Those that are functions need a list named `calls`. */
export function dependencyLines(draft: Draft, calls: Call[], writer: AsyncWriter): string[] {
  const parameter = draft.scope.syntax?.params[2];
  if (calls.length === 0 && !parameter) return [];
  const byName = new Map<string, Call[]>();
  for (const call of calls) {
    const key = JSON.stringify(call.path);
    byName.set(key, [...(byName.get(key) ?? []), call]);
  }
  // A promise starts its clock, and a throw happens, when the call is made.
  const isLazy = calls.some(({ result }) => result.kind === 'promise' || result.kind === 'threw');
  const root: Member = { children: new Map() };
  for (const path of destructuredIn(parameter)) memberAt(root, path);

  for (const group of byName.values()) {
    const { path, args } = group[0]!;
    const name = path.join('.') || 'dependencies';
    const runCount = group.flatMap(({ result }) => (result.kind === 'stream' ? result.runs : [])).length;
    let runsSoFar = 0;
    const variable = (): string =>
      draft.declare(nameFrom(path.at(-1) ?? '', 'response') + (runCount > 1 ? ++runsSoFar : ''), '$');
    const results = group.map((call) => resultOf(draft, call, name, writer, variable));
    if (args !== undefined) draft.addHelper(isLazy ? LAZY_STUB : STUB);
    const entries = results.map((code, index) => (isLazy ? lazy(code, group[index]!) : code));
    memberAt(root, path).code =
      args === undefined ? results[0]! : `stub(calls, ${quote(name)}, ${list('[', entries, ']')})`;
  }
  return [`const dependencies = ${codeOf(root)};`];
}

/** The list that `calls` should end up as; null if no function is stubbed. */
export function expectedCalls(draft: Draft, calls: Call[]): string | null {
  const entries = calls.flatMap(({ path, args }) => {
    if (args === undefined) return [];
    const name = path.join('.') || 'dependencies';
    const values = Array.isArray(args) ? args : [args];
    return [
      list(
        '[',
        [
          quote(name),
          ...values.map((value, index) => literal(draft, value, 'expected', `${name}'s arguments[${index}]`)),
        ],
        ']',
      ),
    ];
  });
  return entries.length > 0 ? list('[', entries, ']') : null;
}

/** The objects that a parameter such as `{ api: { search } }` takes apart, which must exist though none was called. */
function destructuredIn(pattern: Node | undefined): string[][] {
  if (pattern?.type !== 'ObjectPattern') return [];
  return pattern.properties.flatMap((property) => {
    if (property.type !== 'ObjectProperty' || property.value.type !== 'ObjectPattern') return [];
    const key = nameOf(property.key) ?? '';
    return [[key], ...destructuredIn(property.value).map((path) => [key, ...path])];
  });
}

function lazy(code: string, { result }: Call): string {
  if (result.kind === 'threw') return `() => { throw ${code}; }`;
  return code.startsWith('{') ? `() => (${code})` : `() => ${code}`;
}

function resultOf(
  draft: Draft,
  call: Call,
  name: string,
  writer: AsyncWriter,
  variable: () => string,
): string {
  const { result } = call;
  if (result.kind === 'promise') return writer.promise!(call, result.settled, name);
  if (result.kind !== 'stream') {
    const place =
      call.args === undefined ? name : `${name}'s ${result.kind === 'threw' ? 'error' : 'result'}`;
    return literal(draft, result.value, 'given', place);
  }
  const runs = result.runs.map((run) => writer.run(run, name, variable));
  if (runs.length < 2) return runs[0] ?? draft.rxjs('NEVER');
  draft.rxjs('defer');
  draft.addHelper(IN_TURN);
  return list('inTurn(', runs, ')');
}

function memberAt(root: Member, path: string[]): Member {
  return path.reduce((parent, key) => {
    if (!parent.children.has(key)) parent.children.set(key, { children: new Map() });
    return parent.children.get(key)!;
  }, root);
}

function codeOf({ code, children }: Member): string {
  const fields = [...children].map(([key, child]) => `${keyOf(key)}: ${codeOf(child)}`);
  if (fields.length === 0) return code ?? '{}';
  const object = fields.length === 1 ? list('{', fields, '}') : block('{', fields, '}');
  // A function or a stream may have methods of its own.
  return code ? `Object.assign(${code}, ${object})` : object;
}
