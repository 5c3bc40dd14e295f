import { LateDispatches } from './claims/late-dispatches';
import { nextTurn } from './model/next-turn';
import { operatorsOf } from './model/outline';
import type { EpicId, SiteId } from './protocol';
import type { Recording } from './model/recording';
import { Labeller, type Subject } from './labels/labeller';
import type { SourceReader } from './model/label-types';

/** How many subjects a pass looks up together, and so the most scripts that it has the page fetch at once. */
const GROUP_SIZE = 32;

/** What the user is looking at. An epic stands for its operators too. */
export interface Shown {
  epics: readonly EpicId[];
  /** Where actions were dispatched from. */
  sites: readonly SiteId[];
}

const resolvers = new WeakMap<Recording, Resolver>();

/**
 * Labels whatever is not labelled yet. It is cheap when nothing is new, may be called while it runs, waits on
 * no timer and never throws: what cannot be read keeps the label that its behaviour gives it.
 */
export function resolveLabels(recording: Recording, readSource: SourceReader): Promise<void> {
  return resolverOf(recording, readSource).resolveAll();
}

/** Labels these at once, whatever `resolveLabels` is waiting for, and holds that back until they are done. */
export function resolveShownLabels(
  recording: Recording,
  readSource: SourceReader,
  shown: Shown,
): Promise<void> {
  return resolverOf(recording, readSource).resolveShown(shown);
}

function resolverOf(recording: Recording, read: SourceReader): Resolver {
  let resolver = resolvers.get(recording);
  if (!resolver) resolvers.set(recording, (resolver = new Resolver(recording, read)));
  resolver.labeller.sources.read = read;
  return resolver;
}

/** Decides the order in which a recording gets its labels. */
class Resolver {
  readonly labeller: Labeller;
  private readonly lateDispatches: LateDispatches;
  private readonly shownInProgress = new Set<Promise<unknown>>();
  private readonly unannounced = new Set<EpicId>();
  private announcement: Promise<void> | null = null;
  private readonly dispatchSites = new Set<SiteId>();
  private actionsReadUpTo = 0;
  private latestPass = Promise.resolve();
  private isQueued = false;

  constructor(
    private readonly recording: Recording,
    read: SourceReader,
  ) {
    this.labeller = new Labeller(recording, read);
    this.lateDispatches = new LateDispatches(recording, this.labeller.sources);
  }

  resolveAll(): Promise<void> {
    if (!this.isQueued) {
      this.isQueued = true;
      this.latestPass = this.latestPass
        .then(() => this.lateDispatches.judgeAfter(() => this.pass()))
        .catch(() => {});
    }
    return this.latestPass;
  }

  async resolveShown({ epics, sites }: Shown): Promise<void> {
    // Each is announced when it is ready, so that a slow script holds up only its own rows.
    const rows = [...epics.map((epic) => this.subjectsOf(epic)), ...sites.map((site) => [dispatchAt(site)])];
    const work = Promise.allSettled(
      rows.map(async (subjects) => {
        await Promise.all(this.pendingAmong(subjects).map((subject) => this.labeller.label(subject)));
        await this.announceSoon(subjects);
      }),
    );
    this.shownInProgress.add(work);
    await work;
    this.shownInProgress.delete(work);
  }

  /** The rows of one script are ready in the same turn, and share an announcement. */
  private async announceSoon(subjects: Subject[]): Promise<void> {
    for (const { kind, id } of subjects) if (kind === 'epics') this.unannounced.add(id);
    await (this.announcement ??= nextTurn().then(() => {
      const epics = [...this.unannounced];
      this.unannounced.clear();
      this.announcement = null;
      this.labeller.announce(epics);
    }));
  }

  private async pass(): Promise<void> {
    this.isQueued = false;
    const { recording, labeller } = this;
    labeller.retry();
    // Epic by epic, so that a file is parsed once for its epics and their operators.
    const subjects = this.pendingAmong([
      ...[...recording.epics.keys()].flatMap((epic) => this.subjectsOf(epic)),
      ...this.sitesOfActions().map(dispatchAt),
    ]);

    for (let start = 0; start < subjects.length; start += GROUP_SIZE) {
      if (start > 0) await nextTurn();
      while (this.shownInProgress.size > 0) await Promise.all(this.shownInProgress);
      await Promise.all(subjects.slice(start, start + GROUP_SIZE).map((subject) => labeller.label(subject)));
    }
    // Only once, since each announcement has every view work out its rows again.
    labeller.announce(recording.epics.keys());
  }

  private pendingAmong(subjects: Subject[]): Subject[] {
    return subjects.filter((subject) => this.labeller.isPending(subject));
  }

  private subjectsOf(epic: EpicId): Subject[] {
    const operators = operatorsOf(this.recording, epic).map(({ id }): Subject => ({ kind: 'operators', id }));
    return [{ kind: 'epics', id: epic }, ...operators];
  }

  private sitesOfActions(): SiteId[] {
    const { actions, events } = this.recording;
    for (let index = actions.ids.indexFrom(this.actionsReadUpTo); index < actions.ids.length; index++) {
      const site = actions.get(actions.ids.at(index))?.site;
      if (site) this.dispatchSites.add(site);
    }
    this.actionsReadUpTo = events.next;
    return [...this.dispatchSites];
  }
}

function dispatchAt(site: SiteId): Subject {
  return { kind: 'sites', id: site };
}
