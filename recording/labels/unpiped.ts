import type { Node } from '@babel/types';
import { Role, type OperatorRecord } from '../protocol';
import { calleeName, isCall, isFunction, memberOf, resultsOf, stringOf, unwrap } from './syntax';

/** These subscribe to what their callback returns. */
const TAKES_CALLBACK =
  /^((merge|flat|switch|concat|exhaust)Map|expand|(merge|switch)Scan|catch(Error)?|defer|debounce|throttle|audit)$/;

/** These subscribe to their arguments. */
const TAKES_STREAMS =
  /^((take|skip)Until|sample|buffer|window|withLatestFrom|forkJoin|(merge|concat|race|zip|combineLatest)(With)?|(merge|switch|concat)MapTo)$/;

/**
 * The expression for a stream that no pipe touched, given the call that made its consumer. Null unless just
 * one can be meant: of `of(a)` and `EMPTY` in two branches, a lane may be either, or both in turn.
 */
export function unpipedStream(consumer: Node, { role }: OperatorRecord, rxjs: number): Node | null {
  const name = calleeName(consumer) ?? '';
  if (!isCall(consumer) || role === Role.Upstream) return null;
  const parts = consumer.arguments.map(unwrap);
  let candidates: Node[] = [];
  if (TAKES_CALLBACK.test(name) && parts[0] && isFunction(parts[0])) {
    if (parts[0].async || parts[0].generator) return null;
    candidates = resultsOf(parts[0]);
  } else if (TAKES_STREAMS.test(name)) {
    candidates = parts.flatMap(streamsIn);
  }
  const [only, ...others] = candidates.filter((node) => !isPiped(node, rxjs));
  return only && others.length === 0 && only.type !== 'SpreadElement' ? only : null;
}

function streamsIn(node: Node): Node[] {
  if (node.type === 'ArrayExpression') return node.elements.flatMap((item) => (item ? [unwrap(item)] : []));
  if (node.type === 'ObjectExpression') {
    return node.properties.map((entry) => (entry.type === 'ObjectProperty' ? unwrap(entry.value) : entry));
  }
  return isFunction(node) || node.type === 'NumericLiteral' || stringOf(node) !== null ? [] : [node];
}

function isPiped(node: Node, rxjs: number): boolean {
  const method = isCall(node) ? memberOf(unwrap(node.callee))?.name : undefined;
  return method === 'pipe' || (rxjs === 5 && /^(map|mapTo|catch|takeUntil|delay|ofType)$/.test(method ?? ''));
}
