/** The parts of RxJS 5, 6 and 7 that Epicscope touches. It never imports RxJS: the app's own copy is hooked. */

export interface Observer {
  next(value: unknown): void;
  error(error: unknown): void;
  complete(): void;
}

export interface Subscriber extends Observer {
  closed: boolean;
  add(teardown: unknown): unknown;
  remove(teardown: unknown): void;
  unsubscribe(): void;
  /** RxJS has no public way to tell one operator from another, so `traits` read private fields. */
  [field: string | symbol]: unknown;
}

export interface Stream {
  source?: Stream;
  operator?: object;
  subscribe: Subscribe;
  [field: string | symbol]: unknown;
}

export type Subscribe = (this: Stream, ...args: unknown[]) => unknown;

export function isStream(value: unknown): value is Stream {
  const candidate = value as Partial<Stream> | null | undefined;
  return typeof candidate?.subscribe === 'function' && typeof candidate.lift === 'function';
}

export function isSubject(stream: Stream): boolean {
  return typeof stream.next === 'function' && !stream.source;
}

/** The prototype that has `subscribe` for every stream of one copy of RxJS. */
export function basePrototypeOf(stream: Stream): Stream | undefined {
  for (let holder: object | null = stream; holder; holder = Object.getPrototypeOf(holder) as object | null) {
    if (Object.hasOwn(holder, '_trySubscribe') && Object.hasOwn(holder, 'subscribe')) return holder as Stream;
  }
  return undefined;
}

/** 0 for an RxJS that is not known. */
export function majorVersionOf(stream: unknown): number {
  const base = isStream(stream) && basePrototypeOf(stream);
  if (!base) return 0;
  if (!('_isScalar' in stream)) return 7;
  return String(base._trySubscribe).includes('useDeprecatedSynchronousErrorHandling') ? 6 : 5;
}
