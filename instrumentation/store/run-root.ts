import { buildEpic } from '../epics/build';
import { Epic } from '../epics/epic';
import { hookActionStream } from '../rxjs/hooks';
import { basePrototypeOf, isStream, majorVersionOf, type Stream, type Subscriber } from '../rxjs/types';
import type { Session } from '../session';
import { context, outsideEpics } from '../tracking/context';
import { watchRoot } from '../tracking/subscribe';
import { warnOnce } from '../warn-once';
import { watchDependencies } from './dependencies';
import { markStoreStream, subjectBehind } from './store-streams';

export type EpicFunction = (this: unknown, ...args: unknown[]) => unknown;

/** A function that passes for `epic`: redux-observable shows its name, and some loaders key epics by their text. */
export function standInFor(epic: EpicFunction, standIn: EpicFunction): EpicFunction {
  return Object.defineProperties(Object.assign(standIn, epic), {
    name: { value: epic.name, configurable: true },
    length: { value: epic.length, configurable: true },
    toString: { value: () => epic.toString(), configurable: true, writable: true },
  });
}

export function isKnownStream(action$: unknown): action$ is Stream {
  if (majorVersionOf(action$) > 0) return true;
  warnOnce('This store does not use RxJS 5, 6 or 7, so its epics are left alone and not recorded.');
  return false;
}

export function adoptActionStream(session: Session, action$: Stream): void {
  markStoreStream(action$, 'action$', session);
  session.updateInfo({ rxjs: majorVersionOf(action$) });
}

/** Builds a root epic, and gives the middleware an output that is watched once it is subscribed. */
export function runRoot(session: Session, root: EpicFunction, self: unknown, args: unknown[]): unknown {
  const action$ = args[0] as Stream;
  const epic = session.guard(() => {
    if (context.depth === 0) session.log.readClock();
    hookActionStream(action$, subjectBehind(action$));
    if (session.info.recordsDependencies && args.length > 2) args[2] = watchDependencies(session, args[2]);
    return new Epic(session, null, root);
  });
  if (!epic) return root.apply(self, args);

  const output = outsideEpics(() => buildEpic(epic, root.bind(self, ...args), 0));
  if (!isStream(output) || !basePrototypeOf(output)) {
    if (output) session.dispatches.unwatchedRoot = epic;
    return output;
  }
  const watched = Object.create(basePrototypeOf(output)!) as Stream;
  watched.operator = { call: (subscriber: Subscriber): void => watchRoot(epic, output, subscriber) };
  return watched;
}
