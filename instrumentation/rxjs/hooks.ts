import { beginRawCapture, callSiteOf, rawHolder, type CallSite } from '../call-sites';
import { notePipe } from '../epics/build';
import { context } from '../tracking/context';
import { consumerOf, watchSubscription } from '../tracking/subscribe';
import { noteHookedCopy } from './second-copy';
import { markStage } from './stages';
import { hookSchedulers } from './schedulers';
import { hookReplays } from './replays';
import { basePrototypeOf, isSubject, type Stream, type Subscribe, type Subscriber } from './types';

type Method = (this: Stream, ...args: unknown[]) => unknown;

const CORE_METHODS = new Set([
  'constructor',
  'lift',
  'subscribe',
  'forEach',
  'pipe',
  'toPromise',
  '@@observable',
]);
/** Each hooked copy's `subscribe`, as it was. */
const hookedCopies = new WeakMap<object, Subscribe>();
const hookedMethods = new WeakSet<Method>();
/** Above zero while an operator is being applied: the pipes inside it are its own business. */
let applying = 0;

/** Hooks the copy of RxJS that a stream comes from. The hooks act only inside an epic's work. */
export function hookCopyOf(stream: Stream): void {
  const base = basePrototypeOf(stream);
  if (!base || hookedCopies.has(base)) return;
  hookedCopies.set(base, base.subscribe);
  noteHookedCopy(base);
  replace(base, 'subscribe', hookSubscribe);
  if (typeof base.pipe === 'function') replace(base, 'pipe', hookPipe);
  hookChainedOperators(base);
}

export function isHooked(stream: Stream): boolean {
  return hookedCopies.has(basePrototypeOf(stream) ?? stream);
}

export function unhookedSubscribeOf(stream: Stream): Subscribe {
  return hookedCopies.get(basePrototypeOf(stream)!)!;
}

/** Hooks the copy behind `action$`, which also leads to `ofType` as a method, to Subject and to the schedulers. */
export function hookActionStream(action$: Stream, subject: Stream): void {
  hookCopyOf(action$);
  hookSchedulers(action$);
  // A chunk that loads later may add more operators.
  hookChainedOperators(basePrototypeOf(action$)!);
  if (typeof action$.ofType === 'function') hookChained(Object.getPrototypeOf(action$) as Stream, 'ofType');
  if (isSubject(subject)) hookReplays(Object.getPrototypeOf(subject) as Stream);
}

function replace(holder: Stream, name: string, hook: (original: Method) => Method): void {
  const original = holder[name] as Method;
  const hooked = hook(original);
  hookedMethods.add(hooked);
  holder[name] = Object.assign(hooked, original);
}

function hookSubscribe(original: Subscribe): Subscribe {
  /** The classes of subscriber that this copy takes as they are. */
  const taken = new WeakSet<object>();

  return function subscribe(this: Stream, ...args: unknown[]): unknown {
    const observer = args[0] as Subscriber | undefined;
    const consumer = consumerOf(observer);
    if (!consumer) return original.apply(this, args);
    if (observer && taken.has(Object.getPrototypeOf(observer) as object)) {
      return watchSubscription(this, observer, consumer, original);
    }
    // RxJS makes a subscriber of anything else in its own way, and hands it to the stream's operator.
    const call = (subscriber: Subscriber): void => {
      if (subscriber === observer) taken.add(Object.getPrototypeOf(observer) as object);
      watchSubscription(this, subscriber, consumer, original);
    };
    return original.apply(Object.create(this, { operator: { value: { call } } }) as Stream, args);
  };
}

function hookPipe(original: Method): Method {
  return function pipe(this: Stream, ...operators: unknown[]): unknown {
    const session = context.frame?.watch.session;
    if (!session?.active || applying > 0 || operators.length === 0 || !operators.every(isFunction)) {
      return original.apply(this, operators);
    }
    let site: CallSite | undefined;
    try {
      const isRaw = beginRawCapture();
      if (isRaw) Error.captureStackTrace(rawHolder, pipe);
      site = callSiteOf(pipe, isRaw);
    } catch (fault) {
      session.fail(fault);
    }
    let result: unknown;
    applying++;
    try {
      for (let position = 0; position < operators.length; position++) {
        const upstream = position === 0 ? this : result;
        result = original.call(upstream as Stream, operators[position]);
        if (site) markStage(result, upstream, site, position, operators.length);
      }
    } finally {
      applying--;
    }
    if (context.build) session.guard(() => notePipe(this, result, pipe));
    return result;
  };
}

function isFunction(value: unknown): boolean {
  return typeof value === 'function';
}

/** RxJS 5 and rxjs-compat add their operators to the prototype. */
function hookChainedOperators(base: Stream): void {
  for (const name of Object.keys(base)) {
    if (!CORE_METHODS.has(name) && !name.startsWith('_') && isFunction(base[name])) hookChained(base, name);
  }
}

function hookChained(holder: Stream, name: string): void {
  if (!Object.hasOwn(holder, name) || hookedMethods.has(holder[name] as Method)) return;
  replace(holder, name, (original) => {
    return function chained(this: Stream, ...args: unknown[]): unknown {
      const session = context.frame?.watch.session;
      if (!session?.active || applying > 0) return original.apply(this, args);
      let result: unknown;
      applying++;
      try {
        result = original.apply(this, args);
      } finally {
        applying--;
      }
      session.guard(() => {
        markStage(result, this, callSiteOf(chained), 0, 1, name);
        if (context.build) notePipe(this, result, chained);
      });
      return result;
    };
  });
}
