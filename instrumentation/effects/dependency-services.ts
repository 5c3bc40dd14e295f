// A dependency may give a service, as `db.table('users')` does. The epic must get that very object, since it may
// compare it, freeze it or put it into an action. So there is no stand-in: the service's methods are hooked in place.
import { Kind, type EventId } from '../../recording/protocol';
import { isStream } from '../rxjs/types';
import { context } from '../tracking/context';
import type { Session } from '../tracking/session';
import { GETTER, isObject, ownProperty } from '../values/properties';
import { shapeOf } from '../values/shape';
import { attempt, hook } from './request-hooks';

/** A service may lie this deep in a result, as in `getStorage().settings`. */
const MAX_DEPTH = 2;
const MAX_CHILDREN = 30;

export interface Service {
  session: Session;
  id: number;
  /** When a dependency last gave it. */
  turn: number;
}

/** What becomes of a service's calls and streams. */
export interface ServiceListener {
  call(service: Service, method: string, args: unknown[], proceed: () => unknown): unknown;
  stream(service: Service, key: string, stream: unknown): void;
}

const services = new WeakMap<object, Service>();
let lastId = 0;

/**
 * An object whose methods are worth recording. Data, streams, schedulers and the browser's own objects stay as
 * they are, since code that is handed one may check what it is.
 */
export function isService(value: unknown, mayBeLazy?: boolean, depth = 0): value is object {
  if (!isObject(value) || 'schedulerActionCtor' in value || 'SchedulerAction' in value) return false;
  const { tag, name, children } = shapeOf(value);
  if (tag !== 'object' || name.startsWith('Immutable') || Object.hasOwn(globalThis, name)) return false;
  if (name) return true;
  const members = children!(0, 200).map(([, child]) => child);
  const isActive = (member: unknown): boolean =>
    typeof member === 'function' ||
    member === GETTER ||
    isStream(member) ||
    (depth < 3 && isService(member, mayBeLazy, depth + 1));
  if (members.some(isActive)) return true;
  // A Proxy that makes its members on demand shows none. Unlike an object with none, it cannot be cloned.
  return (
    mayBeLazy === true &&
    members.every((member) => member === undefined) &&
    !attempt(() => structuredClone(value))
  );
}

/** Finds the services in what a dependency gave, which is the value of the event `outcome`. */
export function watchServices(
  session: Session,
  listener: ServiceListener,
  outcome: EventId,
  value: unknown,
  path: unknown[] = [],
): void {
  if (!isService(value)) return;
  const service = { session, id: services.get(value)?.id ?? ++lastId, turn: context.turn };
  services.set(value, service);
  session.log.add(Kind.Service, 0, 0, 0, outcome, 0, session.values.write({ service: service.id, path }), 0);
  hookMethods(value, listener);
  for (const [key, child] of shapeOf(value).children!(0, MAX_CHILDREN)) {
    if (isStream(child)) listener.stream(service, key as string, child);
    else if (path.length < MAX_DEPTH) watchServices(session, listener, outcome, child, [...path, key]);
  }
}

/** Those of the object and of its classes, up to the first class that is the engine's or the browser's. */
function hookMethods(holder: object, listener: ServiceListener): void {
  for (const key of Object.getOwnPropertyNames(holder)) {
    if (key === 'constructor' || typeof ownProperty(holder, key) !== 'function') continue;
    hook<object, unknown[]>(holder, key, (proceed, self, args) => {
      const service = services.get(self);
      return service ? listener.call(service, key, args, proceed) : proceed();
    });
  }
  const parent = Object.getPrototypeOf(holder) as object | null;
  if (parent && !Object.hasOwn(globalThis, parent.constructor.name)) hookMethods(parent, listener);
}
