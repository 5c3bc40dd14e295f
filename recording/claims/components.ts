import type { Node } from '@babel/types';
import { ancestorsOf, calleeName, descendants, isFunction, nameOf } from '../labels/syntax';

/** Whether code is written inside a React component or a hook, however it comes to be called. */
export function isInComponent(node: Node): boolean {
  return [...ancestorsOf(node)].some((scope) =>
    scope.type === 'ClassBody'
      ? scope.body.some((member) => 'key' in member && nameOf(member.key) === 'render')
      : isFunction(scope) && [...descendants(scope, (child) => !isFunction(child))].some(getsDispatch),
  );
}

function getsDispatch(node: Node): boolean {
  return /^use\w*(Dispatch|Store|Effect|Callback)$/.test(calleeName(node) ?? '');
}
