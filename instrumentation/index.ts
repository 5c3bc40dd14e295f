import { checkOptions, type InspectOptions } from './options';
import { inspectMiddleware, type EpicMiddleware } from './hosts/redux-observable/middleware';
import { inspectRootEpic } from './hosts/redux-observable/root-epic';
import { warnOnce } from './platform/warn-once';
import { extensionTransport } from './wire/extension-transport';

export type { Transport } from '../recording/protocol';
export type { InspectOptions } from './options';
export type { Redact } from './values/redactor';

/**
 * Shows a store's epics in the Epics panel. Takes the result of `createEpicMiddleware()`, or a root epic, and
 * returns one that behaves the same. With no extension and no `transport` it returns its argument.
 */
export function inspectEpics<T extends (...args: never[]) => unknown>(
  target: T,
  options: InspectOptions = {},
): T {
  if (options.enabled === false) return target;
  if (typeof target !== 'function') {
    throw new TypeError('inspectEpics: pass the result of createEpicMiddleware(), or a root epic.');
  }
  checkOptions(options);
  const transport = options.transport ?? extensionTransport();
  if (!transport) return target;

  if ('replaceEpic' in target) {
    warnOnce('On redux-observable 0.x, write createEpicMiddleware(inspectEpics(rootEpic)).');
    return target;
  }
  const inspected =
    'run' in target
      ? inspectMiddleware(target as unknown as EpicMiddleware, options, transport)
      : inspectRootEpic(target as unknown as (...args: unknown[]) => unknown, options, transport);
  return inspected as unknown as T;
}
