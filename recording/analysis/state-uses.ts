import type { Node } from '@babel/types';
import {
  calleeName,
  descendants,
  isCall,
  isFunction,
  memberOf,
  nameOf,
  parentOf,
  stringOf,
  unwrap,
  type Call,
  type FunctionNode,
} from '../labels/syntax';

export type Path = string[];

export const WHOLE: Path[] = [[]];

/** These pass values on as they are; the first group shows them to a callback. */
const INSPECTS = /^(filter|tap|first|last|(take|skip)While|distinctUntilChanged|debounce|delayWhen)$/;
const PASSES = /^(take|skip|(take|skip)Until|delay|(debounce|audit|throttle|sample)Time)$/;
const PROJECTS = /^(map|(merge|flat|switch|concat|exhaust)Map)$/;

/**
 * The parts of the state that an epic's source reads. Wherever the state escapes, for instance into a selector,
 * the answer is the path to what escaped, which may be the whole. Null where the source does not tell.
 */
export function statePathsIn(epic: FunctionNode | null): Path[] | null {
  return stateUsesIn(epic)?.flatMap(({ paths }) => paths) ?? null;
}

/** Each mention of `state$`, with the parts that are read through it. */
export function stateUsesIn(epic: FunctionNode | null): { node: Node; paths: Path[] }[] | null {
  const stream = epic?.params[1];
  if (stream?.type !== 'Identifier') return null;
  return usesOf(stream, epic!).map((node) => ({ node, paths: throughStream(node) }));
}

/** A name that is shadowed counts too, which errs on the side of more state. */
function usesOf(binding: Node, scope: Node): Node[] {
  return [...descendants(scope)].filter((node) => {
    if (node === binding || node.type !== 'Identifier' || node.name !== nameOf(binding)) return false;
    const parent = parentOf(node);
    if (!parent || (isFunction(parent) && parent.body !== node)) return false;
    if (parent.type === 'ArrayPattern' || (parent.type === 'VariableDeclarator' && parent.id === node))
      return false;
    const isKey =
      ('property' in parent && parent.property === node) || ('key' in parent && parent.key === node);
    return !isKey || ('computed' in parent && parent.computed === true);
  });
}

function throughStream(stream: Node): Path[] {
  const parent = parentOf(stream)!;
  const outer = parentOf(parent);
  const member = memberOf(parent)?.name;
  if (member === 'value') return throughValue(parent);
  if (member === 'pipe' && outer && isCall(outer)) return throughOperators(outer.arguments, throughPattern);
  if (!isCall(parent) || calleeName(parent) !== 'withLatestFrom' || !outer || !isCall(outer)) return WHOLE;
  if (parent.arguments.some(isFunction)) return WHOLE;

  const place = parent.arguments.indexOf(stream as Call) + 1;
  return throughOperators(outer.arguments.slice(outer.arguments.indexOf(parent) + 1), (pair, scope) => {
    if (pair.type !== 'ArrayPattern' || pair.elements.some((item) => item?.type === 'RestElement'))
      return WHOLE;
    return pair.elements[place] ? throughPattern(pair.elements[place], scope) : [];
  });
}

function throughOperators(operators: Node[], read: (parameter: Node, scope: FunctionNode) => Path[]): Path[] {
  const paths: Path[] = [];
  for (const operator of operators) {
    const name = calleeName(operator) ?? '';
    if (PASSES.test(name)) continue;
    if (!isCall(operator) || !(INSPECTS.test(name) || PROJECTS.test(name))) return WHOLE;
    for (const callback of operator.arguments) {
      if (!isFunction(callback)) return WHOLE;
      const parameters = callback.params.slice(0, name === 'distinctUntilChanged' ? 2 : 1);
      paths.push(...parameters.flatMap((parameter) => read(parameter, callback)));
    }
    if (PROJECTS.test(name)) return paths;
  }
  return WHOLE;
}

function throughPattern(pattern: Node, scope: Node): Path[] {
  if (pattern.type === 'Identifier') return usesOf(pattern, scope).flatMap(throughValue);
  if (pattern.type !== 'ObjectPattern') return WHOLE;
  return pattern.properties.flatMap((property) => {
    if (property.type !== 'ObjectProperty' || property.computed) return WHOLE;
    const key = nameOf(property.key) ?? stringOf(property.key);
    return key === null ? WHOLE : below(key, throughPattern(property.value, scope));
  });
}

function throughValue(value: Node): Path[] {
  const parent = parentOf(value)!;
  const member = memberOf(parent);
  if (member && unwrap(member.object) === value) {
    const outer = parentOf(parent);
    const isMethod = outer !== undefined && isCall(outer) && unwrap(outer.callee) === parent;
    return isMethod ? WHOLE : below(member.name, throughValue(parent));
  }
  if (parent.type !== 'VariableDeclarator') return WHOLE;
  const scope = parentOf(parentOf(parent)!)!;
  return parentOf(parent)?.type === 'VariableDeclaration' && scope.type === 'BlockStatement'
    ? throughPattern(parent.id, scope)
    : WHOLE;
}

function below(key: string, paths: Path[]): Path[] {
  return (paths.length > 0 ? paths : WHOLE).map((path) => [key, ...path]);
}
