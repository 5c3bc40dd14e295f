import { isObject } from './properties';
import { REDACTED } from './redactor';
import { shapeOf, type Shape } from './shape';
import type { Values } from './values';

const MAX_CHANGES = 100;
const MAX_DEPTH = 8;
/** How many children are compared for one action. A collection that does not fit is reported as one change. */
const MAX_COMPARED = 4000;
const MAX_TEXT = 200_000;

/** Stands for the side of a change that has no such key. */
export const ABSENT = Symbol('absent');

/** The JSON of a StateChange list. It only looks where references differ. */
export function diffStates(values: Values, previous: unknown, current: unknown): string {
  const changes: string[] = [];
  let comparisons = MAX_COMPARED;
  let text = MAX_TEXT;
  let more = false;

  function report(path: string[], before: unknown, after: unknown): void {
    more ||= changes.length === MAX_CHANGES || text < 0;
    if (more) return;
    let place = 1;
    const side = (name: string, value: unknown): string =>
      value === ABSENT ? '' : `,"${name}":${values.write(value, [changes.length, place++])}`;
    const json = `{"path":${JSON.stringify(path)}${side('before', before)}${side('after', after)}}`;
    text -= json.length;
    changes.push(json);
  }

  function childrenOf(shape: Shape): Map<unknown, unknown> {
    comparisons -= shape.size!;
    return new Map(shape.children!(0, shape.size!));
  }

  function compare(path: string[], before: unknown, after: unknown): void {
    const now = comparableShape(after);
    // The first state is listed key by key, so that each slice has a budget of its own.
    const then =
      before === ABSENT && path.length === 0
        ? now && { ...now, size: 0, children: () => [] }
        : comparableShape(before);
    const alike = now && then && now.tag === then.tag && (now.tag !== 'array' || now.size === then.size);
    if (!alike || path.length === MAX_DEPTH || now.size! + then.size! > comparisons) {
      report(path, before, after);
      return;
    }
    const [old, fresh] = [childrenOf(then), childrenOf(now)];
    for (const key of new Set([...fresh.keys(), ...old.keys()])) {
      const [was, is] = [old.has(key) ? old.get(key) : ABSENT, fresh.has(key) ? fresh.get(key) : ABSENT];
      if (more || Object.is(was, is)) continue;
      const step = isObject(key) ? '[object]' : String(key).slice(0, 200);
      const childPath = [...path, values.redactor?.hidesValue(step) ? '[redacted]' : step];
      const hide = (value: unknown): unknown =>
        value !== ABSENT && (values.redactor?.hidesKey(key, value) || values.redactor?.hidesValue(value))
          ? REDACTED
          : value;
      compare(childPath, hide(was), hide(is));
    }
  }

  try {
    compare([], previous, current);
  } catch {
    // A proxy in the state refused to be read.
    more = true;
  }
  if (more) changes.push('{"path":[],"more":true}');
  return `[${changes.join()}]`;
}

function comparableShape(value: unknown): Shape | undefined {
  const shape = isObject(value) ? shapeOf(value) : undefined;
  return shape?.tag === 'object' || shape?.tag === 'map' || shape?.tag === 'array' ? shape : undefined;
}
