import { RequestStep } from '../../recording/protocol';
import { outsideZones } from '../platform/timers';
import { attempt } from './effect-log';
import { currentStarter, runAs, type Starter } from './microtasks';
import { bodyOf, keepHeaderReads } from './request-contents';
import { hook, start } from './request-hooks';
import type { Progress } from './request-log';

/** `readystatechange` is there because it comes before `load`, in which the epic goes on. */
const EVENTS = ['readystatechange', 'load', 'error', 'timeout', 'abort', 'loadend'];

/** Who opened it counts, since axios reads a cookie in another task before it sends. */
const opened = new WeakMap<object, [method: unknown, url: unknown, starter?: Starter]>();
const pending = new WeakMap<object, [Progress, Starter]>();
const answered = new WeakSet<object>();

export function hookXhr(): void {
  const { prototype } = XMLHttpRequest;
  hook<XMLHttpRequest, unknown[]>(prototype, 'open', (proceed, xhr, [method, url]) => {
    // Opening it again drops what it was doing, with no event. A handler of the app's may have its answer before ours.
    end(xhr, hasAnswer(xhr) ? RequestStep.Answered : RequestStep.Aborted);
    const result = proceed();
    opened.set(xhr, [method, url, attempt(currentStarter)]);
    return result;
  });
  hook<XMLHttpRequest, unknown[]>(prototype, 'send', (proceed, xhr, [body]) =>
    start(
      () => opened.get(xhr)!,
      proceed,
      (progress, starter) => {
        progress.keep(() => ({ sent: bodyOf(body), xhr: true }));
        // A synchronous one has ended by now.
        if (xhr.readyState === 4) return progress(RequestStep.Answered, xhr.status);
        pending.set(xhr, [progress, starter]);
        outsideZones(() => EVENTS.forEach((type) => xhr.addEventListener(type, hear)));
      },
      opened.get(xhr)?.[2],
    ),
  );
}

function hear(this: XMLHttpRequest, { type }: Event): void {
  // An abort has its `loadend` at once, in the midst of the work of whoever aborts.
  if (type === 'loadend') {
    if (answered.delete(this)) runAs();
  } else if (type === 'abort') end(this, RequestStep.Aborted);
  else if (type === 'error' || type === 'timeout') end(this, RequestStep.Failed, type);
  // Up to `loadend`, only the app's handlers of this answer run, and the microtasks that they queue.
  else if (pending.has(this) && (hasAnswer(this) || (type === 'load' && !isReopened(this)))) {
    answered.add(this);
    runAs(end(this, RequestStep.Answered));
  }
}

function hasAnswer(xhr: XMLHttpRequest): boolean {
  return xhr.readyState === 4 && xhr.status > 0;
}

/** Its `load` is then that of the request before. */
function isReopened(xhr: XMLHttpRequest): boolean {
  return xhr.readyState === 1;
}

function end(xhr: XMLHttpRequest, step: RequestStep, error?: string): Starter | undefined {
  const [progress, starter] = pending.get(xhr) ?? [];
  pending.delete(xhr);
  progress?.(step, step === RequestStep.Answered && xhr.status);
  progress?.keep(() => {
    if (step !== RequestStep.Answered) return { error };
    keepHeaderReads(progress, xhr, 'getResponseHeader', 'getAllResponseHeaders');
    return { statusText: xhr.statusText, read: bodyOf(xhr.response) };
  });
  return starter;
}
