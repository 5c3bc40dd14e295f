import { isObject } from '../../values/properties';
import type { Cause } from '../cause';
import type { Frame } from '../context';

/** A value that went into an operator and has not come out. */
export interface Held {
  cause: Cause;
  token: unknown;
}

const tokens = new WeakMap<object, object>();
const UNSEEN = {};

/** Stands for a value in comparisons, without keeping it alive. */
function tokenFor(value: unknown): unknown {
  if (!isObject(value) && typeof value !== 'function') return primitiveToken(value);
  let token = tokens.get(value);
  if (!token) tokens.set(value, (token = {}));
  return token;
}

/** The same, for a value that comes out: an object that never went in matches nothing. */
export function knownToken(value: unknown): unknown {
  return isObject(value) || typeof value === 'function'
    ? (tokens.get(value) ?? UNSEEN)
    : primitiveToken(value);
}

function primitiveToken(value: unknown): unknown {
  // Even a short string may be a slice that keeps a long one alive; its JSON is a copy.
  if (typeof value === 'string')
    return JSON.stringify(value.length > 200 ? value.length + value.slice(-200) : value);
  return Number.isNaN(value) ? 'NaN' : value;
}

export function heldFrom({ cause, value }: Frame): Held {
  return { cause, token: tokenFor(value) };
}
