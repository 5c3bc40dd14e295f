import type { NewExpression, Node } from '@babel/types';
import type { SourceFile } from '../labels/source-file';
import {
  ancestorsOf,
  calleeName,
  descendants,
  isCall,
  isFunction,
  memberOf,
  nameOf,
  parentOf,
  unwrap,
  type Call,
  type FunctionNode,
} from '../labels/syntax';

/** What the code round a function, or round its name, does with it. */
export type Use =
  /** Calls it then and there, by itself or through React's `batch`. */
  | 'called'
  /** `forEach`, which calls it then and there, and waits for nothing. */
  | 'iterated'
  /** `.then(…)`, `defer(…)` and the like: what comes of it is a part of the call's result. */
  | 'chained'
  /** `new Promise(…)` or `new Observable(…)`, which ends when the function says so. */
  | 'executor'
  | 'timer'
  | 'operator'
  /** A method that RxJS 5 shares with arrays or promises. */
  | 'method'
  | 'subscriber'
  /** Gives it to code that may call it back, or may pass it on to a component. */
  | 'lent'
  /** Stores it, returns it or puts it in an action, so that anyone may call it. */
  | 'released';

const CHAINS = /^(then|finally|defer)$/;
/** What compilers turn an async function into. */
const ASYNC_HELPERS = /^(__awaiter|__generator|__async|_?asyncToGenerator\d*)$/;
const TIMERS =
  /^(set(Timeout|Interval|Immediate)|queueMicrotask|nextTick|request(AnimationFrame|IdleCallback))$/;
const OPERATORS = /^(do|tap|(merge|switch|concat|exhaust)Map)$/;
const SHARED_METHODS = /^(catch|map|flatMap|filter|reduce|scan|expand)$/;
const SENDS_ACTIONS = /^(dispatch|put|next|emit|resolve|push)$/;

export function howUsed(value: Node): Use {
  const parent = parentOf(value);
  if (parent && isCall(parent) && unwrap(parent.callee) === value) return 'called';
  if (parent?.type === 'AssignmentExpression') {
    return /^on[a-z]+$/.test(memberOf(parent.left)?.name ?? '') ? 'lent' : 'released';
  }
  const call = receiverOf(value);
  if (!call) return 'released';
  const callee = unwrap(call.callee);
  const name = nameOf(callee) ?? '';
  if (/^(batch|(unstable_)?batchedUpdates)$/.test(name)) return 'called';
  const maker = name === 'create' ? nameOf(unwrap(memberOf(callee)?.object ?? callee)) : name;
  if (maker === 'Promise' || maker === 'Observable') return 'executor';
  if (isPiped(call) || OPERATORS.test(name)) return 'operator';
  if (memberOf(callee) && SHARED_METHODS.test(name)) return 'method';
  if (CHAINS.test(name) || ASYNC_HELPERS.test(name)) return 'chained';
  if (name === 'forEach') return 'iterated';
  if (TIMERS.test(name)) return 'timer';
  if (name === 'subscribe') return 'subscriber';
  // A call whose result is kept may be an action creator.
  return isResultIgnored(call) && !SENDS_ACTIONS.test(name) ? 'lent' : 'released';
}

/** The call that is given this value, by itself or in an object such as an observer. */
export function receiverOf(value: Node): Call | NewExpression | null {
  const parent = parentOf(value);
  if (!parent) return null;
  if (parent.type === 'ObjectProperty') return receiverOf(parent);
  if (parent.type === 'ObjectExpression') {
    const isAction = parent.properties.some((entry) => 'key' in entry && nameOf(entry.key) === 'type');
    return isAction ? null : receiverOf(parent);
  }
  return isCall(parent) || parent.type === 'NewExpression' ? parent : null;
}

function isPiped(call: Node): boolean {
  const parent = parentOf(call);
  return parent !== undefined && calleeName(parent) === 'pipe';
}

function isResultIgnored(call: Node): boolean {
  const parent = parentOf(call);
  if (parent?.type === 'AwaitExpression') return isResultIgnored(parent);
  if (parent?.type !== 'ArrowFunctionExpression') return parent?.type === 'ExpressionStatement';
  const name = nameOf(unwrap(receiverOf(parent)?.callee ?? parent)) ?? '';
  return /^(tap|do|Promise)$/.test(name) || TIMERS.test(name);
}

/**
 * Everywhere that a function is used: where it stands, or if it is only given a name there, each mention of that
 * name. Null where other files may use it too. A namesake counts as a mention, which can only prevent a claim.
 */
export function mentionsOf(fn: FunctionNode, file: SourceFile): Node[] | null {
  const parent = parentOf(fn);
  const declarator = parent?.type === 'VariableDeclarator' ? parent : null;
  if (!declarator && fn.type !== 'FunctionDeclaration') return [fn];
  const id = declarator?.id ?? ('id' in fn ? fn.id : null);
  const ancestors = [...ancestorsOf(fn)];
  const scope = ancestors.find((node) => isFunction(node) || /^(Export|Program)/.test(node.type));
  const isPrivateToModule =
    scope?.type === 'Program' &&
    scope.sourceType === 'module' &&
    scope.end! - scope.start! === file.text.length;
  if (id?.type !== 'Identifier' || !scope || !(isFunction(scope) || isPrivateToModule)) return null;
  return [...descendants(scope)].filter((node) => node !== id && isMention(node, id.name));
}

function isMention(node: Node, name: string): boolean {
  if ((node.type !== 'Identifier' && node.type !== 'JSXIdentifier') || node.name !== name) return false;
  const parent = parentOf(node)!;
  if ('computed' in parent && parent.computed) return true;
  return !('property' in parent && parent.property === node) && !('key' in parent && parent.key === node);
}
