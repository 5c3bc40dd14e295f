import type { Frame } from '../labels/frames';
import { nextTurn } from '../model/next-turn';
import { framesOf } from '../labels/operator-label';
import type { Sources } from '../labels/sources';
import type { SiteId } from '../protocol';
import type { Recording } from '../model/recording';
import { readCallers } from './callers';
import { isInComponent } from './components';
import { epicsOn, placesIn } from './places';
import { areCallingBack, responsibleAmong } from './responsibility';
import { routesFrom, type Route } from './routes';

/** What one stack says of the dispatches that are made with it. */
export interface StackRoutes {
  /** Every way in which an epic may have led there. Empty if anyone else may have. */
  routes: Route[];
  /** The dispatch is written outside the epic, in a function that the epic called. */
  isIndirect: boolean;
}

export const NO_ROUTES: StackRoutes = { routes: [], isIndirect: false };

export async function routesOfStack(
  recording: Recording,
  sources: Sources,
  site: SiteId,
): Promise<StackRoutes> {
  const frames = framesOf(recording, site).filter((frame) => frame !== null);
  const { epics, files } = placesIn(recording);
  if (!(await passesThrough(files, frames, sources))) return NO_ROUTES;

  await nextTurn();
  const callers = await readCallers(frames, sources, files);
  const responsible = responsibleAmong(callers);
  if (responsible.some((index) => isInComponent(callers[index]!.code!.node))) return NO_ROUTES;

  const inEpics = responsible.map((index) => {
    const { code, hasReturned } = callers[index]!;
    const routes = routesFrom(code!, {
      isEpic: (place) => epics.has(place),
      wasCalledBackBy: (borrower) => areCallingBack(callers.slice(index + 1), borrower),
    });
    if (routes.length === 0 || routes.some((route) => epicsOn(recording, route).length === 0)) return null;
    return hasReturned ? routes.map(unawaited) : routes;
  });
  // A helper that several places use says less than the outer frame that shows which of them used it.
  const routes = inEpics.findLast((found) => found !== null);
  return routes ? { routes, isIndirect: inEpics[0] === null } : NO_ROUTES;
}

/** Spares the page from fetching every script in the stack of a component's dispatch. */
async function passesThrough(
  files: ReadonlySet<string>,
  frames: Frame[],
  sources: Sources,
): Promise<boolean> {
  for (const frame of frames) {
    if (files.has(frame.url) && files.has((await sources.positionOf(frame)).url)) return true;
  }
  return false;
}

function unawaited({ epic, enclosures }: Route): Route {
  return { epic, enclosures: enclosures.map((enclosure) => ({ ...enclosure, isAwaited: false })) };
}
