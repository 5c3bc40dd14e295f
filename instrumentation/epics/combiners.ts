import { context } from '../tracking/context';
import { sourceOf, textProperty } from '../values/properties';
import { buildEpic } from './build';
import { Epic } from './epic';

type Callback = (this: unknown, item: unknown, index: number, list: unknown[]) => unknown;
type ArrayMap = (this: unknown[], callback: Callback, thisArg?: unknown) => unknown[];

let isWatching = false;

/**
 * `combineEpics` keeps its epics in a closure, and calls them from `epics.map(…)`, as most combiners do. Standing
 * in for `Array.prototype.map`, only while epics are being built, shows each function and what it returned, with
 * no help from names, stacks or source.
 */
export function whileWatchingCombiners<T>(work: () => T): T {
  if (isWatching) return work();
  const original = Array.prototype.map as ArrayMap;
  function map(this: unknown[], callback: Callback, thisArg?: unknown): unknown[] {
    const combiner = context.build?.epic;
    const combines = combiner?.session.guard(() => Array.isArray(this) && callsEpics(this, callback));
    return original.call(this, combines ? watchCalls(combiner!, callback) : callback, thisArg);
  }
  isWatching = true;
  // Reflect.set does not throw where the built-ins are frozen.
  Reflect.set(Array.prototype, 'map', map);
  try {
    return work();
  } finally {
    isWatching = false;
    if ((Array.prototype.map as ArrayMap) === map) Reflect.set(Array.prototype, 'map', original);
  }
}

/** `selectors.map((select) => state$.pipe(map(select)))` also turns functions into streams, but never calls them. */
function callsEpics(list: unknown[], callback: Callback): boolean {
  if (list.length === 0 || !list.every((item) => typeof item === 'function')) return false;
  const source = sourceOf(callback);
  const item = /^(?:function[^(]*)?\(?\s*([\w$]+)/.exec(source)?.[1]?.replaceAll('$', '\\$');
  const body = source.slice(source.search(/=>|\{/));
  // epic(args), epic.apply(…), or guard(epic)(args)
  const call = `[^\\w$.]${item}(\\.(apply|call)|(,[^()]*)?\\))?\\(\\s*[^)\\s]`;
  return (
    new RegExp(call).test(body) ||
    (!body.includes('[native code]') && list.every(isNamedAsEpic) && /\(\s*[^)\s]/.test(body))
  );
}

function isNamedAsEpic(fn: unknown): boolean {
  return /epic/i.test(textProperty(fn, 'name'));
}

function watchCalls(combiner: Epic, callback: Callback): Callback {
  return function (this: unknown, fn, index, list): unknown {
    const epic = new Epic(combiner.session, combiner, fn as object);
    // Known before the call, so that an epic that throws is blamed and its combiner is not.
    const wasCombiner = combiner.isCombiner;
    combiner.isCombiner = true;
    const output = buildEpic(epic, callback.bind(this, fn, index, list), 1);
    if (typeof output === 'object' && output !== null) combiner.adopt(output, epic);
    else combiner.isCombiner = wasCombiner;
    return output;
  };
}
