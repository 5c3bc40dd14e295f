import { Kind, Outcome, type EventId, type OperatorId } from '../../recording/protocol';
import { beforeFirstUse } from '../platform/built-ins';
import { soon } from '../platform/timers';
import { isStream, type Observer, type Stream, type Subscriber } from '../rxjs/types';
import { causeOf, context, frameIn } from '../tracking/context';
import type { Session } from '../tracking/session';
import { hookCopy } from '../tracking/tracker';
import type { Watch } from '../tracking/watch';
import { REDACTED } from '../values/redactor';
import { watchServices, type ServiceListener } from './dependency-services';
import { currentStarter } from './microtasks';
import { attempt } from './request-hooks';

/** The `value` of a Call event. */
interface Use {
  path: string[];
  args?: unknown[];
  service?: number;
}

/** Who is calling. */
interface Caller {
  operator: OperatorId;
  subscription: EventId;
  cause: EventId;
  trigger: EventId;
}

interface Call extends Caller {
  session: Session;
  event: EventId;
}

/** The call that returned a stream, or the path of a stream that is itself a dependency. By session, since the stream may outlive the store. */
const origins = new WeakMap<Session, WeakMap<Stream, Call | Use>>();
/** Code after an `await` has no frame. If it waited for a dependency, it is that call's caller going on. */
let resumed: Call | null = null;
/** How many calls of dependencies are on the stack. */
let openCalls = 0;

const serviceListener: ServiceListener = {
  call({ session, id, turn }, method, args, proceed) {
    // The rest of the app may use the service too, and so may the service itself.
    const isByEpic = !openCalls && (resumed ?? currentStarter() ?? turn === context.turn);
    return isByEpic ? callDependency(session, { service: id, path: [method], args }, proceed) : proceed();
  },
  stream: ({ session, id }, key, stream) =>
    noteStream(session, stream as Stream, { service: id, path: [key] }),
};

function callerIn(session: Session): Caller {
  const frame = frameIn(session);
  if (!frame) {
    return resumed?.session === session ? resumed : { operator: 0, subscription: 0, cause: 0, trigger: 0 };
  }
  const { event, trigger } = causeOf(frame);
  const { owner } = frame.watch;
  return {
    operator: owner?.lane!.id ?? 0,
    subscription: owner?.id ?? 0,
    cause: event,
    trigger: trigger?.event ?? 0,
  };
}

export function callDependency(session: Session, use: Use, proceed: () => unknown): unknown {
  const call = session.guard(() => recordCall(session, use));
  openCalls++;
  try {
    const result = proceed();
    if (call) session.guard(() => recordResult(call, result));
    return result;
  } catch (error) {
    if (call) recordOutcome(call, Outcome.Threw, call.subscription, error);
    throw error;
  } finally {
    openCalls--;
  }
}

function recordCall(session: Session, use: Use): Call {
  const { log, values } = session;
  const { operator, subscription, cause, trigger } = callerIn(session);
  if (context.depth === 0) log.readClock();
  const event = log.add(Kind.Call, 0, operator, subscription, cause, trigger, values.write(use), 0);
  return { session, event, operator, subscription, cause, trigger };
}

/** `value` is in a list, since undefined is a value too. */
function recordOutcome(call: Call, outcome: Outcome, subscription: EventId, ...value: unknown[]): EventId {
  const { session } = call;
  const event = session.guard(() => {
    if (context.depth === 0) session.log.readClock();
    const snapshot = value.length > 0 ? session.values.capture(value[0]) : 0;
    return session.log.add(
      Kind.Outcome,
      outcome,
      call.operator,
      subscription,
      call.event,
      call.trigger,
      snapshot,
      0,
    );
  });
  // A proxy in the value may refuse to be read.
  if (event) attempt(() => watchServices(session, serviceListener, event, value[0]));
  return event ?? 0;
}

/** A dependency that is plain data, such as a page size, is recorded when it is first read. */
export function recordData(session: Session, path: string[], value: unknown): void {
  const isSecret = session.values.redactor?.hidesKey(path.at(-1), value);
  const call = recordCall(session, { path });
  recordOutcome(call, Outcome.Returned, call.subscription, isSecret ? REDACTED : value);
}

function recordResult(call: Call, result: unknown): void {
  if (isStream(result)) {
    noteStream(call.session, result, call);
    recordOutcome(call, Outcome.Observable, call.subscription);
  } else if (result instanceof Promise) {
    recordOutcome(call, Outcome.Promise, call.subscription);
    watchPromise(call, result);
  } else {
    recordOutcome(call, Outcome.Returned, call.subscription, result);
  }
}

/**
 * A handler of ours would hide a rejection that the app leaves unhandled, and a derived promise would settle a
 * tick late. So ours is added only when the app adds one.
 */
function watchPromise(call: Call, promise: Promise<unknown>): void {
  const settled = (outcome: Outcome) => (value: unknown) => {
    recordOutcome(call, outcome, call.subscription, value);
    resumed = call;
    soon(() => (resumed = resumed === call ? null : resumed));
  };
  beforeFirstUse(promise, () => void promise.then(settled(Outcome.Emitted), settled(Outcome.Failed)));
}

export function noteStream(session: Session, stream: Stream, origin: Call | Use): void {
  hookCopy(stream);
  origins.set(session, (origins.get(session) ?? new WeakMap()).set(stream, origin));
}

/** Who is to get a stream's notifications: its subscriber, unless the stream came from a dependency. */
export function watchDependency(
  session: Session,
  stream: Stream,
  subscriber: Subscriber,
  consumer: Watch | null,
): Observer {
  const origin = origins.get(session)?.get(stream);
  if (!origin) return subscriber;
  const call = 'path' in origin ? recordCall(session, origin) : origin;
  const subscribed = recordOutcome(call, Outcome.Subscribed, consumer?.owner?.id ?? 0);
  let isOpen = true;
  const end = (outcome: Outcome, ...value: unknown[]): void => {
    if (isOpen) recordOutcome(call, outcome, subscribed, ...value);
    isOpen = false;
  };
  subscriber.add({ unsubscribe: () => end(Outcome.Aborted) });
  return {
    next(value) {
      if (isOpen) recordOutcome(call, Outcome.Emitted, subscribed, value);
      subscriber.next(value);
    },
    error(error) {
      end(Outcome.Failed, error);
      subscriber.error(error);
    },
    complete() {
      end(Outcome.Completed);
      subscriber.complete();
    },
  };
}
