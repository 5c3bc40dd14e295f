import type { CallSite } from '../call-sites';
import { sourceOf } from '../values/properties';
import { isStream, type Stream } from './types';

const STAGE = Symbol('epicscope.stage');

/** What one argument of a `.pipe(` made. */
export interface Stage {
  /** RxJS derives some streams with `Object.create`, which must not inherit a stage. */
  stream: Stream;
  upstream: Stream;
  site: CallSite;
  position: number;
  argumentCount: number;
  /** The name of a chained operator. */
  method: string | undefined;
}

export function stageOf(stream: Stream): Stage | undefined {
  const stage = stream[STAGE] as Stage | undefined;
  return stage?.stream === stream ? stage : undefined;
}

export function markStage(
  stream: unknown,
  upstream: unknown,
  site: CallSite,
  position: number,
  argumentCount: number,
  method?: string,
): void {
  if (
    stream === upstream ||
    !isStream(stream) ||
    !isStream(upstream) ||
    stageOf(stream) ||
    isConstant(stream)
  )
    return;
  if (Object.isExtensible(stream))
    stream[STAGE] = { stream, upstream, site, position, argumentCount, method } satisfies Stage;
}

/** `take(0)` gives EMPTY, and a custom operator may give a subject: streams that others share. */
function isConstant(stream: Stream): boolean {
  if (stream.source) return false;
  if (!Object.hasOwn(stream, '_subscribe')) return typeof stream.next === 'function';
  const source = sourceOf(stream._subscribe);
  return source.length < 70 && /(=>|\{)\s*((return )?[\w$]+\.complete\(\);?)?\s*}?$/.test(source);
}
