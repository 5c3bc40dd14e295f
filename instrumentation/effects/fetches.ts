import { RequestStep } from '../../recording/protocol';
import { beforeFirstUse } from '../platform/built-ins';
import { soon } from '../platform/timers';
import { sourceOf } from '../values/properties';
import { resumeAs, type Starter } from './microtasks';
import { attempt, hook, start } from './request-hooks';

/** A browser's own `fetch`, or Node's. */
const BUILT_IN = /^function fetch\(.*(\[native code]|undici)/is;

const starters = new WeakMap<object, Starter>();

export function hookFetch(): void {
  hook<unknown, [Request, RequestInit?], Promise<Response>>(
    globalThis,
    'fetch',
    (proceed, _, [input, init], original) =>
      start(
        () => [init?.method ?? input.method ?? 'GET', input.url ?? input],
        proceed,
        (progress, starter, promise) => {
          let watched: Promise<unknown> | undefined;
          const watch = (): Promise<unknown> =>
            (watched ??= promise.then(
              (response) =>
                attempt(() => {
                  progress(RequestStep.Answered, response?.status);
                  starters.set(response, starter);
                  for (const key of ['json', 'text'])
                    hook(Object.getPrototypeOf(response) as object, key, readBody);
                }),
              (error: unknown) => {
                progress((init?.signal ?? input.signal)?.aborted ? RequestStep.Aborted : RequestStep.Failed);
                throw error;
              },
            ));
          // A handler of ours hides a rejection that the app leaves unhandled, so `watched` rejects in its place until
          // the app takes the promise up. A wrapper may have handled its promise already, so there we wait for the app.
          // So we do under Zone.js, whose `Promise` is its own, and which would report the rejection in its own way.
          if (promise instanceof Promise && BUILT_IN.test(sourceOf(original))) void watch();
          soon(() => void (watched ?? progress(RequestStep.Unawaited)));
          followAwait(promise, starter, () => void watch().catch(() => {}));
        },
      ),
  );
}

function readBody(proceed: () => Promise<unknown>, response: object): Promise<unknown> {
  const promise = proceed();
  const starter = starters.get(response);
  if (starter) followAwait(promise, starter);
  return promise;
}

/** The code that waits for this promise goes on with the epic's work, and may start its next request. */
function followAwait(promise: Promise<unknown>, starter: Starter, onUse?: () => void): void {
  const [resume, leave] = [() => resumeAs(starter), () => resumeAs()];
  if (promise?.[Symbol.toStringTag] !== 'Promise') return;
  beforeFirstUse(promise, () => {
    onUse?.();
    // One handler ahead of the app's, and one behind it.
    void promise.then(resume, resume);
    soon(() => void promise.then(leave, leave));
  });
}
