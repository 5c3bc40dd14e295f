import type { Node } from '@babel/types';
import { authorsName } from './expression-label';
import type { SourceFile } from './source-file';
import type { Found } from './sources';
import {
  ancestorsOf,
  boundNames,
  calleeName,
  enclosingFunctions,
  isCall,
  isFunction,
  memberOf,
  parentOf,
  stringOf,
  unwrap,
  type Call,
} from './syntax';

/** The name that a function is declared with or assigned to, as in `const name = wrap(() => …)`. */
export function bindingOf({ node, file }: Found): string | null {
  const named = (name: Node | null | undefined): string | null =>
    name ? (stringOf(name) ?? authorsName({ node: name, file })) : null;
  if (node.type === 'ObjectMethod' || node.type === 'ClassMethod')
    return node.computed ? null : named(node.key);
  if ((node.type === 'FunctionDeclaration' || node.type === 'FunctionExpression') && node.id) {
    return named(node.id);
  }
  const parent = parentOf(node);
  switch (parent?.type) {
    case 'VariableDeclarator':
      return named(parent.id);
    case 'AssignmentExpression': {
      const name = named(parent.left);
      return name === 'default' || name === 'exports' ? moduleName(file) : name;
    }
    case 'ObjectProperty':
    case 'ClassProperty':
      return parent.computed ? null : named(parent.key);
    case 'ExportDefaultDeclaration':
      return moduleName(file);
    case 'CallExpression':
      return wrapsOnly(parent, node) ? bindingOf({ node: parent, file }) : null;
    default:
      return null;
  }
}

/** Whether a call makes one thing of this function, and not a list or a combination of several. */
export function wrapsOnly(call: Call, node: Node): boolean {
  const parts = call.arguments.map(unwrap);
  return (
    parts.includes(node) &&
    parts.every((part) => part === node || !isFunction(part)) &&
    !/combine|^(map|flatMap|forEach|reduce|run|from|\w+Map)$/i.test(calleeName(call) ?? 'combine')
  );
}

function moduleName({ url }: SourceFile): string | null {
  const path = url.replace(/\?.*/, '').split(/[\\/]/);
  const name = path.pop()!.replace(/\.\w+$/, '');
  return name === 'index' ? (path.pop() ?? null) : name;
}

/** The name of the function that returns this one, through any currying. */
export function factoryOf({ node, file }: Found): string | null {
  const parent = parentOf(node);
  const [maker] = enclosingFunctions(node);
  if (!maker || !(parent === maker || parent?.type === 'ReturnStatement')) return null;
  return bindingOf({ node: maker, file }) ?? factoryOf({ node: maker, file });
}

/** Whether a call is of a function that was handed in, as a guard's call of its epic is. */
export function callsGivenFunction(call: Call): boolean {
  let callee = unwrap(call.callee);
  for (let member = memberOf(callee); member; member = memberOf(callee)) callee = unwrap(member.object);
  if (callee.type === 'MemberExpression') return true;
  if (callee.type !== 'Identifier') return false;
  const { name } = callee;
  return [...ancestorsOf(call)].some((scope) => {
    const given = isFunction(scope) ? scope.params : scope.type === 'ForOfStatement' ? [scope.left] : [];
    return given.flatMap(boundNames).includes(name);
  });
}

/** Whether a call is the `next(action)` of `(store) => (next) => (action) => …`. */
export function isMiddlewareCall(call: Node): boolean {
  const callee = isCall(call) ? unwrap(call.callee) : null;
  if (callee?.type !== 'Identifier') return false;
  const scopes = enclosingFunctions(call);
  const depth = scopes.findIndex(({ params }) => params.flatMap(boundNames).includes(callee.name));
  const [taker, takesNext, takesStore] = scopes.slice(depth - 1);
  const returns = (outer: Node | undefined, inner: Node | undefined): boolean =>
    outer !== undefined && (parentOf(inner!) === outer || parentOf(inner!)?.type === 'ReturnStatement');
  // A thunk's creator looks alike, but there `dispatch` is a parameter of the innermost of the curried functions.
  return (
    depth > 0 && takesNext!.params.length === 1 && returns(takesNext, taker) && returns(takesStore, takesNext)
  );
}
