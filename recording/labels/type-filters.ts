// `ofType` keeps its types in a closure, so what it was really given shows only in the source.
import type { Node } from '@babel/types';
import type { BadType } from '../model/label-types';
import { shorten } from '../model/shorten';
import { declarationOf, importOf, isChangedFunction, valueOf, type ModuleReader } from './constants';
import type { Found } from './sources';
import { calleeName, isCall, isFunction, nameOf, stringOf, unwrap } from './syntax';

/** The first argument of an `ofType` that is sure never to equal an action's type. */
export async function badTypeIn({ node, file }: Found, read: ModuleReader): Promise<BadType | undefined> {
  const call = unwrap(node);
  if (!isCall(call) || calleeName(call) !== 'ofType' || isAnotherLibrarys(unwrap(call.callee)))
    return undefined;
  if (call.arguments.length === 0) return { kind: 'none', text: '' };
  for (const argument of call.arguments) {
    const kind = await faultOf({ node: unwrap(argument), file }, read);
    if (kind) return { kind, text: shorten(file.textOf(argument).replace(/\s+/g, ' '), 60) };
  }
  return undefined;
}

/** The `ofType` of deox or of ts-action takes lists and plain creators. */
function isAnotherLibrarys(callee: Node): boolean {
  const declaration = callee.type === 'Identifier' ? declarationOf(callee) : undefined;
  if (!declaration) return false;
  const from = importOf(declaration)?.specifier;
  if (from !== undefined) return from !== 'redux-observable';
  return 'id' in declaration && declaration.id?.type === 'Identifier';
}

async function faultOf(argument: Found, read: ModuleReader): Promise<BadType['kind'] | undefined> {
  const { node, file } = argument;
  if (node.type === 'LogicalExpression' && node.operator !== '??') {
    // `options.type || DEFAULT` is a fallback, unless the left side is a constant.
    const left = await valueOf({ node: node.left, file }, read);
    const isConstant = /^[A-Z][A-Z\d_]+$/.test(nameOf(unwrap(node.left)) ?? '') && left === 'unknown';
    const isChain =
      unwrap(node.left).type === 'LogicalExpression' &&
      (await faultOf({ node: unwrap(node.left), file }, read));
    return isConstant || isChain || (typeof left === 'object' && stringOf(left.node)) ? 'either' : undefined;
  }
  const value = await valueOf(argument, read);
  if (typeof value === 'string') return value === 'undefined' ? value : undefined;
  if (value.node.type === 'ArrayExpression') return 'array';
  return isFunction(value.node) && !isChangedFunction(value.node) ? 'function' : undefined;
}
