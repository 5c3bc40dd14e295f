import type { AwaitExpression, Node } from '@babel/types';
import { bindingOf, callsGivenFunction, factoryOf, isMiddlewareCall } from '../labels/bindings';
import type { Found } from '../labels/sources';
import {
  boundNames,
  calleeName,
  descendants,
  enclosingFunctions,
  isCall,
  nameOf,
  unwrap,
} from '../labels/syntax';
import type { Caller } from './callers';

/** These run code of their own accord, whoever woke them. */
const INDEPENDENT_LIBRARIES =
  /^(p?react(?!-redux)|scheduler$|use-sync-external-store|@?vue|@angular|svelte|@?redux-saga)/;
const STORE_LIBRARIES = /^(redux|@reduxjs|epicscope$)/;

/**
 * The callers that asked for this dispatch, by their places in the stack: the one that made it, and then each that
 * called the one before on purpose. Code that only set off a listener is not among them. So in
 *
 *     toast (dispatches) ← notify ← save ← the epic's callback
 *
 * all four are, but a store subscriber or a component ends the list, whatever made it run.
 */
export function responsibleAmong(callers: Caller[]): number[] {
  const responsible: number[] = [];
  for (let index = dispatcherAmong(callers); index >= 0; index = requesterOf(callers, index)) {
    responsible.push(index);
  }
  return responsible;
}

/** A stack begins with the middleware that the action passed. -1 if a library dispatched of its own accord. */
function dispatcherAmong(callers: Caller[]): number {
  let hasLeftMiddleware = false;
  /** A middleware may call `next` from a callback, as in `withScope(() => next(action))`. */
  let passingOn: Found | null = null;
  for (const [index, { library, code, isDispatch }] of callers.entries()) {
    if (INDEPENDENT_LIBRARIES.test(library ?? '')) return -1;
    if (isDispatch) {
      hasLeftMiddleware = true;
    } else if (library || (code && (passesOn(code) || (passingOn && handsOver(code, passingOn))))) {
      if (hasLeftMiddleware) return -1;
      passingOn = code ?? passingOn;
    } else {
      // Below RxJS is whoever fed a stream that somebody else had subscribed `dispatch` to.
      return code && callers[index - 1]?.library !== 'rxjs' ? index : -1;
    }
  }
  return -1;
}

function passesOn({ node }: Found): boolean {
  return calleeName(node) === 'next' || isMiddlewareCall(node);
}

/** Who had the function of the caller at `index` run. -1 if the stack does not show that anyone meant to. */
function requesterOf(callers: Caller[], index: number): number {
  const { node, file } = callers[index]!.code!;
  const [fn] = enclosingFunctions(node);
  if (!fn) return -1;
  const called: Found = { node: fn, file };
  const next = callers[index + 1]?.code;
  if (next && (next.node.type === 'AwaitExpression' ? waitsForOwnWork(next.node) : calls(next, called))) {
    return index + 1;
  }
  return callers.findIndex(({ code }, other) => other > index && code !== null && handsOver(code, called));
}

/** `await load()` started what it waits for, and `await ready` may only have joined in. */
function waitsForOwnWork(waiting: AwaitExpression): boolean {
  const awaited = unwrap(waiting.argument);
  if (isCall(awaited)) return true;
  const [fn] = enclosingFunctions(waiting);
  const startsIt = (node: Node): boolean =>
    node.type === 'VariableDeclarator' &&
    boundNames(node.id).includes(nameOf(awaited) ?? '') &&
    Boolean(node.init && isCall(unwrap(node.init)));
  return awaited.type === 'Identifier' && fn !== undefined && [...descendants(fn)].some(startsIt);
}

/** Whether a call names this function. An emitter's `listener(event)` runs whatever it was given. */
function calls({ node: call }: Found, called: Found): boolean {
  if (!isCall(call)) return false;
  const callee = unwrap(call.callee);
  if (isCall(callee)) return calleeName(callee) !== null && calleeName(callee) === factoryOf(called);
  const name = bindingOf(called);
  if (name === null) return false;
  // What a module exports may be imported under any name.
  const isTopLevel = enclosingFunctions(called.node).length === 0;
  return name === nameOf(callee) || (isTopLevel && callee.type === 'Identifier' && !callsGivenFunction(call));
}

/** Whether a call that is still running has this function written in it, as in `batch(() => …)`. */
function handsOver({ node: call, file }: Found, called: Found): boolean {
  if (!(isCall(call) || call.type === 'NewExpression') || file !== called.file) return false;
  const name = bindingOf(called);
  const holds = (part: Node): boolean => part.start! <= called.node.start! && called.node.end! <= part.end!;
  return holds(call) || call.arguments.some((part) => name !== null && nameOf(part) === name);
}

/** Whether the callers below a callback are packages, or the app's function to which the callback was lent. */
export function areCallingBack(below: Caller[], borrower: string | null): boolean {
  const running = below.filter(({ hasReturned }) => !hasReturned);
  if (running.some((caller) => isStoreAtWork(caller) || INDEPENDENT_LIBRARIES.test(caller.library ?? ''))) {
    return false;
  }
  const code = running.find((caller) => caller.code)?.code;
  if (!code) return true;
  return enclosingFunctions(code.node).some((node) => borrower && bindingOf({ ...code, node }) === borrower);
}

function isStoreAtWork({ library, code }: Caller): boolean {
  return STORE_LIBRARIES.test(library ?? '') || (code !== null && isMiddlewareCall(code.node));
}
