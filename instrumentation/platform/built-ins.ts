// Every change that Epicscope makes to an object that it does not own, the engine's or RxJS's, goes through here.
//
// A property that is read-only, or that has a setter, is left alone. Node's --frozen-intrinsics and SES use setters
// that throw, and Zone.js uses one that wraps what it is given, so that each "restore" would add a layer.

/** A replaced method. Both calls do nothing if someone else has replaced it since. */
export interface Patch {
  /** Puts the original back. */
  lift(): void;
  apply(): void;
}

type Holder = Record<PropertyKey, unknown>;

export function isWritable(holder: object, key: PropertyKey): boolean {
  return Object.getOwnPropertyDescriptor(holder, key)?.writable === true;
}

/** Replaces one of the holder's own methods. Null where it has to be left alone. */
export function patch<T>(holder: object, key: string, replace: (original: T) => T): Patch | null {
  if (!isWritable(holder, key)) return null;
  const original = (holder as Holder)[key] as T;
  const replacement = replace(original);
  const swap = (from: T, to: T): void => {
    if (isWritable(holder, key) && (holder as Holder)[key] === from) (holder as Holder)[key] = to;
  };
  swap(original, replacement);
  return { lift: () => swap(replacement, original), apply: () => swap(original, replacement) };
}

/** Runs `work` with another value in one of the holder's own properties, or as it is if that cannot be done. */
export function withValue<T>(holder: object, key: string, value: unknown, work: () => T): T {
  if (!isWritable(holder, key)) return work();
  const original = (holder as Holder)[key];
  (holder as Holder)[key] = value;
  try {
    return work();
  } finally {
    (holder as Holder)[key] = original;
  }
}

/** Gives one object a property of its own, which no loop or spread sees. False if the object refuses. */
export function addHidden(object: object, key: PropertyKey, value: unknown): boolean {
  return Reflect.defineProperty(object, key, { value, configurable: true, writable: true });
}

export function removeHidden(object: object, key: PropertyKey): void {
  Reflect.deleteProperty(object, key);
}

/** Reports the reads and writes of a plain field. False, with nothing changed, if it is anything else. */
export function observeField(
  object: object,
  key: string,
  onRead: () => void,
  onWrite: (value: unknown) => void,
): boolean {
  if (!isWritable(object, key)) return false;
  let value = (object as Holder)[key];
  return Reflect.defineProperty(object, key, {
    get(): unknown {
      onRead();
      return value;
    },
    set(written: unknown) {
      value = written;
      onWrite(written);
    },
  });
}

/**
 * Calls `onUse` just before the app first awaits a promise or calls its `then`: both start by reading `constructor`.
 * The getter sits on a prototype in between, because a promise with a `constructor` or `then` of its own makes V8
 * give up its fast path for every promise in the app.
 */
export function beforeFirstUse(promise: Promise<unknown>, onUse: () => void): void {
  const prototype = Object.getPrototypeOf(promise) as object;
  const get = (): unknown => {
    if (Reflect.setPrototypeOf(promise, prototype)) onUse();
    return prototype.constructor;
  };
  Reflect.setPrototypeOf(promise, Object.create(prototype, { constructor: { get } }) as object);
}
