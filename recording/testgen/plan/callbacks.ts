import type { Node } from '@babel/types';
import { isDiscarded } from '../../labels/modules/free-names';
import { isCall, memberOf, parentOf, unwrap } from '../../labels/syntax';
import type { Scope } from '../scope';

/** Whether the epic may use what a function gives that an action holds under this key. If not, any function will do. */
export function usesResultOf(scope: Scope, key: string): boolean {
  return [...scope.nodes()].some(([node]) => {
    const isName =
      node.type === 'Identifier' && node.name === key && memberOf(parentOf(node) ?? node)?.name !== key;
    return (isName || memberOf(node)?.name === key) && !isHarmless(node);
  });
}

function isHarmless(mention: Node): boolean {
  const parent = parentOf(mention)!;
  if (isCall(parent)) return unwrap(parent.callee) === mention && isDiscarded(parent);
  // It is taken out of the action under its own name, or handed on in another.
  if (parent.type === 'ObjectProperty')
    return parentOf(parent)?.type === 'ObjectExpression' || parent.shorthand;
  if (parent.type === 'LogicalExpression') return parent.operator === '&&' && parent.left === mention;
  if (parent.type === 'ConditionalExpression') return parent.test === mention;
  return /^(IfStatement|UnaryExpression|BinaryExpression|TSPropertySignature|AssignmentPattern)$/.test(
    parent.type,
  );
}
