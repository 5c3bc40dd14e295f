// Finds the place in the app's code of each `.pipe(` that runs inside an epic. A stack costs more than the pipe
// itself, so in a flood the site is taken from earlier pipes at the same point, as long as those have all agreed.
import { Allowance } from '../platform/allowance';
import { framesBelow } from '../platform/stacks';
import type { Pipe } from '../rxjs/hooks';
import { markStage, stageOf, UNKNOWN_SITE, type CallSite } from '../rxjs/stages';
import { context, type Frame } from './context';
import { feedOf } from './feeds';
import { findByKey, type Keyed } from './keyed-list';

const STACKS_A_SECOND = 250;
const AGREEMENTS_NEEDED = 3;
/** A clock that stands still, as fake timers do, earns no allowance. */
const SAMPLE_EVERY = 128;
const MAX_PIPES_A_CALLBACK = 8;
const MAX_ARGUMENTS = 64;

/** The pipes that one lane's callback has made as its nth, with one number of arguments. */
export interface Precedent extends Keyed<Precedent> {
  site: CallSite;
  /** What they were called on. */
  receiver: unknown;
  /** Negative for good once two have differed. */
  agreements: number;
}

const sites = new Map<string, CallSite>();
const allowance = new Allowance(STACKS_A_SECOND);

export function notePipe(pipe: Pipe, frame: Frame): void {
  markStages(pipe, siteIn(frame, pipe, context.build?.piped(pipe)));
}

export function markStages({ receiver, results, method }: Pipe, site: CallSite): void {
  for (let position = 0; position < results.length; position++) {
    markStage(
      results[position],
      position === 0 ? receiver : results[position - 1],
      site,
      position,
      results.length,
      method,
    );
  }
}

/** `built` is the frame, if the build of an epic has taken a stack already. */
function siteIn(frame: Frame, pipe: Pipe, built: string | undefined): CallSite {
  const { owner, session } = frame.watch;
  const lane = owner?.lane;
  const ordinal = frame.pipes++;
  if (!lane || ordinal >= MAX_PIPES_A_CALLBACK || pipe.results.length >= MAX_ARGUMENTS)
    return capture(pipe, built);
  const key = (pipe.results.length * MAX_PIPES_A_CALLBACK + ordinal) * 4 + frame.signal;
  const receiver = stageOf(pipe.receiver)?.site ?? feedOf(pipe.receiver)?.source;
  const precedent = findByKey(lane.newestPrecedent, key);
  const isAffordable = allowance.take(session.info.startedAt + session.log.now);

  if (!built && precedent && precedent.agreements >= AGREEMENTS_NEEDED && precedent.receiver === receiver) {
    if (!isAffordable && ++precedent.agreements % SAMPLE_EVERY !== 0) return precedent.site;
  }
  const site = capture(pipe, built);
  if (!precedent) lane.newestPrecedent = { key, older: lane.newestPrecedent, site, receiver, agreements: 1 };
  else precedent.agreements = precedent.site === site ? precedent.agreements + 1 : -Infinity;
  return site;
}

function capture({ entry }: Pipe, built: string | undefined): CallSite {
  return siteAt(built ?? framesBelow(entry, 1)[0]);
}

export function siteAt(frame: string | undefined): CallSite {
  if (!frame) return UNKNOWN_SITE;
  let site = sites.get(frame);
  if (!site) sites.set(frame, (site = { key: sites.size + 1, frame }));
  return site;
}
