import type { Node } from '@babel/types';
import type { SourceFile } from '../labels/source-file';
import type { Found } from '../labels/sources';
import { ancestorsOf, isCall, isFunction, nameOf, unwrap, type FunctionNode } from '../labels/syntax';
import type { SourcePosition } from '../model/label-types';
import { mentionsOf, receiverOf, howUsed, type Use } from './function-uses';

/** A helper that is used in more ways than this is everybody's. */
const MAX_STEPS = 200;

/** A source position as a key. It holds the script's address too, which tells hot-replaced versions apart. */
export type Place = string;

export function placeOf({ url, line, column, generated }: SourcePosition): Place {
  return [url, line, column, generated?.url, generated?.line, generated?.column].join(' ');
}

/** A call whose callback holds the code. */
export interface Enclosure {
  /** Where its lane would be: `switchMap(…)` is placed at its start, and `.switchMap(…)` at its name. */
  places: Place[];
  /** False for `.map(…)` or `.catch(…)`, which is an array's or a promise's unless it has a lane. */
  isSurelyRxjs: boolean;
  /** The callback's result waits for the code, so the code cannot run once that result has completed. */
  isAwaited: boolean;
}

/** One way in which a piece of code comes to run, followed outwards through the source. */
export interface Route {
  /** Innermost first. */
  enclosures: Enclosure[];
  /** The epic's function that it ends in. Null if it ends in a function that anyone may call. */
  epic: Place | null;
}

/** What the source cannot tell. */
export interface Surroundings {
  isEpic(place: Place): boolean;
  /** Whether the stack shows that a callback was called by the function of this name, to which it was lent. */
  wasCalledBackBy(borrower: string | null): boolean;
}

/** When the code runs: while an expression is worked out, before its promise settles, or at any time after. */
type Timing = 'during' | 'promised' | 'detached';

/** A route that has got as far as `node`. */
interface Step {
  node: Node;
  timing: Timing;
  enclosures: Enclosure[];
  /** The functions that were passed on the way out, innermost first. */
  passed: FunctionNode[];
}

/**
 * In `mergeMap(() => load().then(() => dispatch(done)))`, the one route from `dispatch` leads out through `then`
 * and `mergeMap` to the epic. A named helper has a route for each place that uses it.
 */
export function routesFrom({ node, file }: Found, surroundings: Surroundings): Route[] {
  const routes: Route[] = [];
  const steps: Step[] = [{ node, timing: 'during', enclosures: [], passed: [] }];
  for (const step of steps) {
    if (steps.length > MAX_STEPS) return [{ enclosures: [], epic: null }];
    const { enclosures } = step;
    const fn = [...ancestorsOf(step.node)].find(isFunction);
    if (fn && step.passed.includes(fn)) continue;
    const place = fn && placeOf(file.positionOf(fn));
    const epic = place && surroundings.isEpic(place) ? place : null;
    const mentions = fn && !epic ? mentionsOf(fn, file) : null;
    if (!fn || !mentions) {
      routes.push({ enclosures, epic });
      continue;
    }

    const passed = [...step.passed, fn];
    const timing = timingInCallOf(fn, step);
    for (const mention of mentions) {
      const use = howUsed(mention);
      if (mayBeCalledByOthers(mention, use, passed, surroundings)) {
        routes.push({ enclosures, epic: null });
        continue;
      }
      const added = enclosuresOf(mention, use, file, timing !== 'detached');
      steps.push({
        node: mention,
        timing: timingAfter(use, timing),
        enclosures: [...enclosures, ...added],
        passed,
      });
    }
  }
  return routes;
}

function timingInCallOf(fn: FunctionNode, { node, timing }: Step): Timing {
  if (timing === 'promised') return isWaitedFor(node) ? 'promised' : 'detached';
  return timing === 'during' && (fn.async || fn.generator) ? 'promised' : timing;
}

/** Whether the function round an expression awaits it or returns it. */
function isWaitedFor(expression: Node): boolean {
  for (const node of ancestorsOf(expression)) {
    if (/^(AwaitExpression|YieldExpression|ReturnStatement)$/.test(node.type) || isFunction(node))
      return true;
    if (/Statement$|^UnaryExpression$/.test(node.type)) return false;
  }
  return false;
}

function timingAfter(use: Use, timing: Timing): Timing {
  if (use === 'called') return timing;
  if (use === 'iterated') return timing === 'during' ? timing : 'detached';
  if (use === 'executor') return 'promised';
  return timing === 'detached' || use === 'timer' || use === 'lent' || use === 'subscriber'
    ? 'detached'
    : 'promised';
}

function mayBeCalledByOthers(
  mention: Node,
  use: Use,
  passed: FunctionNode[],
  surroundings: Surroundings,
): boolean {
  if (use !== 'lent' && use !== 'subscriber') return use === 'released';
  // After an await, or in a callback of its own, the stack no longer shows who called it.
  const showsItsCaller = passed.length === 1 && !passed[0]!.async;
  if (use === 'lent' && !showsItsCaller) return true;
  const receiver = receiverOf(mention);
  return !surroundings.wasCalledBackBy(receiver && nameOf(unwrap(receiver.callee)));
}

function enclosuresOf(callback: Node, use: Use, file: SourceFile, isAwaited: boolean): Enclosure[] {
  if (use !== 'operator' && use !== 'method' && use !== 'subscriber') return [];
  const call = receiverOf(callback)!;
  const anchors =
    isCall(call) && call.callee.type === 'MemberExpression' ? [call, call.callee.property] : [call];
  const places = anchors.map((anchor) => placeOf(file.positionOf(anchor)));
  return [{ places, isSurelyRxjs: use !== 'method', isAwaited }];
}
