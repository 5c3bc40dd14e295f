import type { EpicRecord } from '../../recording/protocol';
import type { Session } from '../session';
import type { Lane } from '../tracking/lanes';
import type { Epic } from './epic';

/** An epic as a reader knows it: one entry, however often it is built, subscribed or hot-replaced. */
export interface EpicEntry {
  readonly record: EpicRecord;
  readonly outputLanes: Map<number, Lane>;
  /** How many subscriptions to it are open. */
  open: number;
  /** It was ended from outside, so an epic of the same name is its replacement. */
  wasCutShort: boolean;
}

export class EpicRegistry {
  private readonly byFunction = new WeakMap<object, EpicEntry[]>();
  private readonly byLikeness = new Map<string, EpicEntry[]>();

  constructor(private readonly session: Session) {}

  entryFor(epic: Epic): EpicEntry {
    const same = (epic.fn && this.byFunction.get(epic.fn)) || [];
    const alike = this.byLikeness.get(epic.likeness) ?? [];
    let entry =
      same.find(({ open }) => open === 0) ?? alike.find(({ open, wasCutShort }) => open === 0 && wasCutShort);
    if (!entry) {
      const record = this.session.structure.epics.add({
        id: 0,
        parent: epic.parent?.recordedId() ?? 0,
        functionName: epic.name.slice(0, 200),
        site: this.session.structure.siteOf(epic.stack),
        status: 'running',
        duplicateOf: same[0]?.record.id ?? 0,
      });
      entry = { record, outputLanes: new Map(), open: 0, wasCutShort: false };
      this.byLikeness.set(epic.likeness, [...alike, entry]);
    }
    if (epic.fn && !same.includes(entry)) this.byFunction.set(epic.fn, [...same, entry]);
    entry.wasCutShort = false;
    return entry;
  }
}
