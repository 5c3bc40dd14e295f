import { bindingOf } from '../labels/bindings';
import type { Frame } from '../labels/frames';
import { packageOf } from '../labels/libraries';
import type { Found, Sources } from '../labels/sources';
import { calleeName, enclosingFunctions } from '../labels/syntax';

/** One frame of a dispatch's stack. */
export interface Caller {
  /** Null in the app's code, and in a package that holds epics. */
  library: string | null;
  /** The call that it is making, or the `await` that it waits at. Null in a library or an unreadable script. */
  code: Found | null;
  /** It is Redux's `dispatch`, or a wrapper that stands for it. */
  isDispatch: boolean;
  /** Firefox lists who called an async function, whether or not that caller waits for it. */
  hasReturned: boolean;
}

/** Innermost first. `epicFiles` are read even if they are in a package. */
export async function readCallers(
  frames: Frame[],
  sources: Sources,
  epicFiles: ReadonlySet<string>,
): Promise<Caller[]> {
  const callers: Caller[] = [];
  let hasReturned = false;
  for (const frame of frames) {
    // With DevTools open, Firefox goes on to whoever set the timer or added the listener, which is no cause.
    const link = /^(.*)\*/.exec(frame.functionName)?.[1];
    if (link && link !== 'async') break;
    hasReturned ||= link === 'async';
    // Vite's shared chunks are named for no package, and only their maps tell.
    const needsMap = !packageOf(frame.url) || frame.url.includes('/.vite/') || epicFiles.has(frame.url);
    const { url } = needsMap ? await sources.positionOf(frame) : frame;
    const library = epicFiles.has(url) ? null : (packageOf(url) ?? packageOf(frame.url));
    const code = library ? null : await sources.expressionAt(frame);
    const isDispatch = library ? await isLibraryDispatch(frame, library, sources) : isNamedDispatch(code);
    callers.push({ library, code, isDispatch, hasReturned });
  }
  return callers;
}

/** The store that redux-observable 0.x gives to epics has a `dispatch` of its own. */
async function isLibraryDispatch(frame: Frame, library: string, sources: Sources): Promise<boolean> {
  const call = library === 'redux-observable' ? await sources.callAt(frame) : null;
  return (
    library === 'redux' || (call !== null && calleeName(call.node) === 'dispatch' && isNamedDispatch(call))
  );
}

/** By its name in the source, since V8 calls the first middleware `dispatch` too. It finds Redux in a bundle. */
function isNamedDispatch(code: Found | null): boolean {
  const fn = code && enclosingFunctions(code.node)[0];
  return fn ? bindingOf({ node: fn, file: code.file }) === 'dispatch' : false;
}
