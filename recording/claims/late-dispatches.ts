import type { Sources } from '../labels/sources';
import { Origin, type EventId, type SiteId } from '../protocol';
import type { Recording } from '../model/recording';
import { DispatchSite } from './dispatch-site';
import { placesIn } from './places';
import { NO_ROUTES, routesOfStack } from './stack-routes';

/**
 * Gives epics the actions that they dispatch after an `await`, in `.then` or from a timer. The page cannot follow
 * an epic there without changing the app's promises, so it records only the stack, and the source tells the rest.
 */
export class LateDispatches {
  private readonly sites = new Map<SiteId, DispatchSite>();
  /** The actions that cannot be judged until their stacks are read, or the newest operators labelled. */
  private waiting: EventId[] = [];
  private collectedUpTo: EventId = 0;
  /** How many epics and operators there were when all of them had their labels. */
  private labelledCount = -1;
  /** Where the epics were known to be when `sites` were read. */
  private epicPlaces = '';

  constructor(
    private readonly recording: Recording,
    private readonly sources: Sources,
  ) {
    // Changing an action that views have read makes them all start again, so a known site is judged on arrival.
    recording.onArrival = () => {
      const arrived = this.collect();
      const unjudged = this.labelledCount === this.structureCount() ? this.judge(arrived) : arrived;
      for (const action of unjudged) this.waiting.push(action);
    };
  }

  /** Runs `label`, which must label every epic and operator so far, and then judges the actions that those cover. */
  async judgeAfter(label: () => Promise<void>): Promise<void> {
    const { recording } = this;
    const [end, count] = [recording.events.next, this.structureCount()];
    await label();
    // An action that is judged on arrival must not overtake those that wait.
    this.labelledCount = -1;
    this.forgetIfEpicsMoved();
    this.waiting = this.waiting.concat(this.collect());
    const covered = (): EventId[] =>
      count === this.structureCount() ? this.waiting : this.waiting.filter((action) => action < end);
    await this.readSitesOf(covered());

    const ready = covered();
    recording.revise(() => (this.waiting = this.judge(ready).concat(this.waiting.slice(ready.length))));
    this.labelledCount = count;
  }

  /** An epic that starts late, or whose script could not be read at first, may own stacks that seemed nobody's. */
  private forgetIfEpicsMoved(): void {
    const places = [...placesIn(this.recording).epics.keys()].join('\n');
    if (places === this.epicPlaces) return;
    this.epicPlaces = places;
    this.sites.clear();
    this.waiting = [];
    this.collectedUpTo = 0;
  }

  private async readSitesOf(actions: EventId[]): Promise<void> {
    const { recording, sources } = this;
    for (const site of new Set(actions.map((action) => this.siteOf(action)))) {
      if (this.sites.has(site)) continue;
      // One source that defeats the parser must not cost the other sites their claims.
      const stack = await routesOfStack(recording, sources, site).catch(() => NO_ROUTES);
      this.sites.set(site, new DispatchSite(recording, stack));
    }
  }

  /** Gives back the actions whose stacks have not been read. */
  private judge(actions: EventId[]): EventId[] {
    const { recording } = this;
    return actions.filter((action) => {
      if (!recording.events.has(action)) return false;
      const site = this.sites.get(this.siteOf(action));
      const claim = site?.claimFor(action);
      if (claim) recording.claim(action, claim);
      return !site;
    });
  }

  /** The new actions that have a stack, and for which the page knew no cause. */
  private collect(): EventId[] {
    const { actions, events } = this.recording;
    const found: EventId[] = [];
    for (let index = actions.ids.indexFrom(this.collectedUpTo); index < actions.ids.length; index++) {
      const action = actions.ids.at(index);
      const hasCause =
        events.detail(action) === Origin.Emitted || events.cause(action) || events.operator(action);
      if (!hasCause && actions.at(index)!.site) found.push(action);
    }
    this.collectedUpTo = events.next;
    return found;
  }

  private siteOf(action: EventId): SiteId {
    return this.recording.actions.get(action)?.site ?? 0;
  }

  private structureCount(): number {
    return this.recording.epics.size + this.recording.operators.size;
  }
}
