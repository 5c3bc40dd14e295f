import { createFacade } from '../rxjs/facade';
import { isStream, type Stream, type Subscribe, type Subscriber } from '../rxjs/types';
import type { Session } from '../session';
import type { Watch } from '../tracking/watch';
import { ActionQueue } from './action-queue';

const STORE_STREAM = Symbol('epicscope.store');

interface StoreStream {
  stream: Stream;
  source: 'action$' | 'state$';
  session: Session;
}

function storeStreamOf(stream: Stream): StoreStream | undefined {
  const mark = stream[STORE_STREAM] as StoreStream | undefined;
  return mark?.stream === stream ? mark : undefined;
}

export function storeSourceOf(stream: Stream): StoreStream['source'] | undefined {
  return storeStreamOf(stream)?.source;
}

/** The session that records the store behind a stream, which may be derived from its `action$`. */
export function sessionOf(stream: unknown): Session | undefined {
  return isStream(stream) ? (storeStreamOf(stream)?.session ?? sessionOf(stream.source)) : undefined;
}

/** The subject that the middleware feeds. */
export function subjectBehind(action$: Stream): Stream {
  return action$.source ? subjectBehind(action$.source) : action$;
}

export function markStoreStream(stream: Stream, source: StoreStream['source'], session: Session): void {
  Object.defineProperty(stream, STORE_STREAM, { value: { stream, source, session } satisfies StoreStream });
}

/** Shows each read of `state$.value` to the session, and each new value to `onChange` before epics get it. */
export function watchStateStream(state$: Stream, session: Session, onChange: (state: unknown) => void): void {
  markStoreStream(state$, 'state$', session);
  let { value } = state$;
  Object.defineProperty(state$, 'value', {
    enumerable: true,
    configurable: true,
    get(): unknown {
      session.guard(() => session.states.read());
      return value;
    },
    set(state: unknown) {
      value = state;
      session.guard(() => onChange(state));
    },
  });
}

/** How `action$` and `state$` are made is not shown, but for the queue that each subscriber to `action$` has. */
export function subscribeInsideStoreSource(
  stream: Stream,
  subscriber: Subscriber,
  watch: Watch,
  subscribe: Subscribe,
): unknown {
  if (watch.source !== 'action$' || stream.source) return subscribe.call(stream, subscriber);
  const facade = createFacade(subscriber, (watch.queue = new ActionQueue(watch.session, subscriber)));
  const result = subscribe.call(stream, facade);
  return result === facade ? subscriber : result;
}
