type AnyFunction = (...args: never[]) => unknown;

/** One place in the app's code that calls `.pipe(`. */
export interface CallSite {
  key: number;
  frame: string;
}

interface V8Frame {
  getScriptNameOrSourceURL?(): string | null | undefined;
  getPosition(): number;
}

const Errors = Error as unknown as {
  stackTraceLimit?: number;
  prepareStackTrace?: unknown;
  captureStackTrace?(holder: object, below: AnyFunction): void;
};

const UNKNOWN_SITE: CallSite = { key: 0, frame: '' };
const sitesByFrame = new Map<string, CallSite>();
const sitesByScript = new Map<string, Map<number, CallSite>>();

/** The frames of the code that called `callee`, innermost first, as the engine prints them. */
export function framesBelow(callee: AnyFunction, limit: number): string[] {
  const stack = capture(callee, limit);
  const frames = typeof stack === 'string' ? stack.split('\n') : [];
  return frames.filter((frame) => /^\s+at |@/.test(frame)).slice(0, limit);
}

/**
 * V8 pays for every frame above the one that is wanted, and for printing it. So the hook that wants its call site
 * makes the capture itself, between these two calls:
 *
 *     const isRaw = beginRawCapture(); if (isRaw) Error.captureStackTrace(rawHolder, hook); callSiteOf(hook, isRaw)
 */
export function beginRawCapture(): boolean {
  if (!hasRawFrames) return false;
  usualPrinter = Errors.prepareStackTrace;
  usualLimit = Errors.stackTraceLimit;
  Errors.prepareStackTrace = firstFrame;
  Errors.stackTraceLimit = 1;
  return true;
}

export function callSiteOf(callee: AnyFunction, isRaw = false): CallSite {
  const frame = isRaw ? endRawCapture() : undefined;
  const script = frame?.getScriptNameOrSourceURL?.();
  if (!frame || !script) return siteOfFrame(framesBelow(callee, 1)[0]);

  let sites = sitesByScript.get(script);
  if (!sites) sitesByScript.set(script, (sites = new Map()));
  const position = frame.getPosition();
  let site = sites.get(position);
  // Printed in the usual way, because a test runner's printer maps it to the file on disk.
  if (!site) sites.set(position, (site = siteOfFrame(framesBelow(callee, 1)[0])));
  return site;
}

function siteOfFrame(frame: string | undefined): CallSite {
  if (!frame) return UNKNOWN_SITE;
  let site = sitesByFrame.get(frame);
  if (!site) sitesByFrame.set(frame, (site = { key: sitesByFrame.size + 1, frame }));
  return site;
}

const firstFrame = (_: unknown, frames: V8Frame[]): V8Frame | undefined => frames[0];
export const rawHolder: { stack?: unknown } = {};
let hasRawFrames = 'captureStackTrace' in Error && 'stackTraceLimit' in Error && !Object.isFrozen(Error);

let usualPrinter: unknown;
let usualLimit: number | undefined;

function endRawCapture(): V8Frame | undefined {
  try {
    const frame = rawHolder.stack;
    hasRawFrames = typeof frame !== 'string';
    return hasRawFrames ? (frame as V8Frame | undefined) : undefined;
  } finally {
    Errors.prepareStackTrace = usualPrinter;
    Errors.stackTraceLimit = usualLimit;
  }
}

function capture(callee: AnyFunction, limit: number): unknown {
  const ownLimit = Errors.stackTraceLimit;
  const holder: { stack?: unknown } = {};
  // Reflect.set does not throw where the built-ins are frozen.
  if (ownLimit !== undefined) Reflect.set(Errors, 'stackTraceLimit', limit);
  try {
    Errors.captureStackTrace?.(holder, callee);
    return holder.stack;
  } finally {
    if (ownLimit !== undefined) Reflect.set(Errors, 'stackTraceLimit', ownLimit);
  }
}

/** The function's name in a printed frame, without its receiver; '' if it has none. */
export function functionNameIn(frame: string): string {
  const printed = /^\s+at (?:async )?(.+?) (?:\[as .*] )?\(|^(.*?)@[\w-]+:/.exec(frame);
  return /[\w$]*$/.exec(printed?.[1] ?? printed?.[2] ?? '')![0];
}
