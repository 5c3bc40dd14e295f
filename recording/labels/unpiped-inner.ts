import type { Node } from '@babel/types';
import { calleeName, isCall, isFunction, memberOf, resultsOf, unwrap } from './syntax';

/** These subscribe to what their callback returns. A custom operator may do anything with it. */
const FLATTENS =
  /^((merge|flat|switch|concat|exhaust)Map|expand|(merge|switch)Scan|debounce|throttle|audit)$/;

/** RxJS 5's chained operators, less those that an array or a promise also has. */
const CHAINED = /^(mapTo|takeUntil|delay|startWith)$/;

/**
 * The expression for an inner that no pipe touched, given the call that made its flattening operator. Null
 * unless just one can be meant: of `of(a)` and `EMPTY` in two branches, the lane may be either, or both in turn.
 */
export function unpipedInner(operator: Node, rxjs: number): Node | null {
  if (!isCall(operator) || !FLATTENS.test(calleeName(operator) ?? '')) return null;
  const callback = operator.arguments[0] && unwrap(operator.arguments[0]);
  if (!callback || !isFunction(callback) || callback.async || callback.generator) return null;
  const [only, ...others] = resultsOf(callback).filter((node) => !isPiped(node, rxjs));
  return only && others.length === 0 ? only : null;
}

function isPiped(node: Node, rxjs: number): boolean {
  const method = isCall(node) ? memberOf(unwrap(node.callee))?.name : undefined;
  return method === 'pipe' || (rxjs === 5 && CHAINED.test(method ?? ''));
}
