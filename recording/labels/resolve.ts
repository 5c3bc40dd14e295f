import { LateDispatches } from '../claims/late-dispatches';
import type { EpicId } from '../protocol';
import type { Recording } from '../recording';
import { AcceptedTypes, MAX_TYPES } from './accepted-types';
import { labelDispatch } from './dispatch-label';
import { findEpicOrigin, type EpicOrigin } from './epic-label';
import { nextTurn } from './next-turn';
import { labelOperator } from './operator-label';
import { Sources } from './sources';
import type { SourceReader } from './types';

/** How many lanes are looked up together, and so how many scripts the page is asked for at once. */
const GROUP_SIZE = 32;

const resolvers = new WeakMap<Recording, Resolver>();

/**
 * Labels whatever is not labelled yet. It is cheap when nothing is new, may be called while it runs, waits on
 * no timer and never throws: what cannot be read keeps the label that its behaviour gives it.
 */
export function resolveLabels(recording: Recording, readSource: SourceReader): Promise<void> {
  let resolver = resolvers.get(recording);
  if (!resolver) resolvers.set(recording, (resolver = new Resolver(recording, readSource)));
  return resolver.request(readSource);
}

class Resolver {
  private readonly sources: Sources;
  private readonly lateDispatches: LateDispatches;
  private readonly accepted: AcceptedTypes;
  private readonly origins = new Map<EpicId, EpicOrigin>();
  /** Labels that came with a file are never replaced: its sources have moved on since. */
  private readonly saved: Set<string>;
  /** What has been looked up, and at which site. */
  private readonly tried = new Map<string, number>();
  private readonly dispatchSites = new Set<number>();
  private actionsReadUpTo = 0;
  private changed = false;
  private latest = Promise.resolve();
  private isQueued = false;

  constructor(
    private readonly recording: Recording,
    read: SourceReader,
  ) {
    this.sources = new Sources(read);
    this.lateDispatches = new LateDispatches(recording, this.sources);
    this.accepted = new AcceptedTypes(recording);
    const kinds = ['operators', 'epics', 'sites'] as const;
    this.saved = new Set(kinds.flatMap((kind) => [...recording.labels[kind].keys()].map((id) => kind + id)));
  }

  request(read: SourceReader): Promise<void> {
    this.sources.read = read;
    if (!this.isQueued) {
      this.isQueued = true;
      this.latest = this.latest.then(() => this.lateDispatches.judgeAfter(() => this.run())).catch(() => {});
    }
    return this.latest;
  }

  private async run(): Promise<void> {
    this.isQueued = false;
    const { recording, sources } = this;
    const { labels } = recording;
    if (sources.retry()) this.tried.clear();

    await this.lookUp('epics', recording.epics.values(), async (epic) => {
      this.origins.set(epic.id, await findEpicOrigin(recording, sources, epic));
    });
    this.nameEpics();
    await this.lookUp('operators', recording.operators.values(), async (operator) =>
      this.write(labels.operators, operator.id, await labelOperator(recording, sources, operator)),
    );
    await this.lookUp('sites', this.sitesOfActions(), async ({ id }) =>
      this.write(labels.sites, id, await labelDispatch(recording, sources, id)),
    );
    this.announce();
  }

  private async lookUp<T extends { id: number; site: number }>(
    kind: string,
    records: Iterable<T>,
    label: (record: T) => Promise<void>,
  ): Promise<void> {
    const pending = [...records].filter(
      ({ id, site }) =>
        this.tried.get(kind + id) !== site &&
        !this.saved.has(kind + id) &&
        (site === 0 || this.recording.sites.has(site)),
    );
    for (let start = 0; start < pending.length; start += GROUP_SIZE) {
      if (start > 0) await nextTurn();
      const group = pending.slice(start, start + GROUP_SIZE);
      for (const { id, site } of group) this.tried.set(kind + id, site);
      // One source that defeats the parser must not cost the others their labels.
      await Promise.allSettled(group.map(label));
    }
  }

  private sitesOfActions(): { id: number; site: number }[] {
    const { actions, events } = this.recording;
    for (let index = actions.ids.indexFrom(this.actionsReadUpTo); index < actions.ids.length; index++) {
      const site = actions.get(actions.ids.at(index))?.site;
      if (site) this.dispatchSites.add(site);
    }
    this.actionsReadUpTo = events.next;
    return [...this.dispatchSites].map((site) => ({ id: site, site }));
  }

  private nameEpics(): void {
    const placeOf = ({ name, position }: EpicOrigin): string => JSON.stringify([name, position]);
    const makings = new Map<string, number>();
    for (const [id, origin] of this.origins) {
      if (origin.naming !== 'local' || this.recording.epics.get(id)?.duplicateOf) continue;
      makings.set(placeOf(origin), (makings.get(placeOf(origin)) ?? 0) + 1);
    }
    for (const [id, origin] of this.origins) {
      const { naming, types: literal, ...label } = origin;
      if (naming === 'shared' || (naming === 'local' && makings.get(placeOf(origin))! > 1)) {
        const types = literal.length > 0 ? literal : this.accepted.of(id);
        const shown = types.length < MAX_TYPES ? types : [...types.slice(0, MAX_TYPES - 1), '…'];
        if (shown.length > 0) label.name += `(${shown.join(', ')})`;
      }
      this.write(this.recording.labels.epics, id, label);
    }
    this.announce();
  }

  private write<T>(labels: Map<number, T>, id: number, label: T | null): void {
    if (label === null || JSON.stringify(labels.get(id)) === JSON.stringify(label)) return;
    labels.set(id, label);
    this.changed = true;
  }

  private announce(): void {
    if (!this.changed) return;
    this.changed = false;
    this.recording.structureChanged();
  }
}
