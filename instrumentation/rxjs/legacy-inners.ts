import { isStream, type Stream, type Subscriber } from './types';

type Project = (this: unknown, ...args: unknown[]) => unknown;

/** Where flattening operators keep the app's callback: most of them, `delayWhen` and `mergeScan`. */
const CALLBACK_FIELDS = ['project', 'delayDurationSelector', 'accumulator'];

/**
 * RxJS 5 and 6 read promises, arrays and single values straight into a flattening operator, with no call to
 * `subscribe`. This has the operator take them as foreign observables, so that `watch` sees each inner.
 */
export function exposeLegacyInners(
  operator: Subscriber,
  found: (stream: Stream) => void,
  watch: (stream: Stream, subscriber: Subscriber) => unknown,
): void {
  const field = CALLBACK_FIELDS.find((name) => typeof operator[name] === 'function');
  if (!field) return;
  const project = operator[field] as Project;
  operator[field] = function (this: unknown, ...args: unknown[]): unknown {
    const inner = project.apply(this, args);
    // This is also how a second copy of RxJS turns up.
    if (isStream(inner)) found(inner);
    const pour = pourerOf(inner);
    if (!pour) return inner;
    const stream = {
      _subscribe: pour,
      subscribe: (subscriber: Subscriber) => (pour(subscriber), subscriber),
    };
    const interop = (): object => ({
      subscribe: (subscriber: Subscriber) => watch(stream as Stream, subscriber),
    });
    return {
      '@@observable': interop,
      [(Symbol as { observable?: symbol }).observable ?? '@@observable']: interop,
    };
  };
}

function pourerOf(inner: unknown): ((subscriber: Subscriber) => void) | null {
  const isScalar = isStream(inner) && inner._isScalar && 'value' in inner;
  if (isScalar || Array.isArray(inner)) {
    const values = isScalar ? [inner.value] : (inner as unknown[]);
    return (subscriber) => {
      for (let index = 0, { length } = values; index < length && !subscriber.closed; index++) {
        subscriber.next(values[index]);
      }
      if (!subscriber.closed) subscriber.complete();
    };
  }
  const promise = inner as (PromiseLike<unknown> & { subscribe?: unknown }) | null | undefined;
  if (typeof promise?.then !== 'function' || promise.subscribe) return null;
  return (subscriber) => {
    const resolved = (value: unknown): void => {
      if (subscriber.closed) return;
      subscriber.next(value);
      subscriber.complete();
    };
    void promise.then(resolved, (error) => subscriber.error(error)).then(null, throwLater);
  };
}

function throwLater(error: unknown): void {
  setTimeout(() => {
    throw error;
  });
}
