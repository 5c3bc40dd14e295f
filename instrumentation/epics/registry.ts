import type { EpicRecord } from '../../recording/protocol';
import { functionNameIn } from '../platform/stacks';
import type { Lane } from '../tracking/lanes';
import type { ScopeEntry } from '../tracking/scope';
import type { Session } from '../tracking/session';
import { hotUpdatesSoFar } from '../wire/page-scripts';
import type { Epic } from './epic';

const MAX_NAME_LENGTH = 200;

/** One entry, however often the epic is built, subscribed or hot-replaced. */
export class EpicEntry implements ScopeEntry {
  newestLane: Lane | null = null;
  /** How many subscriptions to it are open. */
  open = 0;
  hotUpdates = hotUpdatesSoFar();

  constructor(
    readonly record: EpicRecord,
    /** The frames of the epic that it was made for. */
    private readonly frames: readonly string[],
  ) {}

  get likeness(): string {
    return likenessOf(this.record.functionName, this.frames);
  }
}

/** Lets the host give each epic arguments of its own. */
export type ArgumentAdapter = (epic: Epic, args: unknown[]) => unknown[];

/** The epics of one store. */
export class EpicRegistry {
  private readonly byFunction = new WeakMap<object, EpicEntry[]>();
  /** Those that were ended from outside, by likeness: the next epic that is like one is its replacement. */
  private readonly cutShort = new Map<string, Set<EpicEntry>>();

  constructor(
    readonly session: Session,
    readonly adaptArguments?: ArgumentAdapter,
  ) {}

  entryFor(epic: Epic): EpicEntry {
    const same = (epic.fn && this.byFunction.get(epic.fn)) || [];
    const entry = same.find(isIdle) ?? this.replacedBy(epic) ?? this.add(epic, same[0]);
    if (epic.fn && !same.includes(entry)) this.byFunction.set(epic.fn, [...same, entry]);
    this.noteEnd(entry, false);
    return entry;
  }

  noteEnd(entry: EpicEntry, wasCutShort: boolean): void {
    if (!wasCutShort && this.cutShort.size === 0) return;
    const alike = this.cutShort.get(entry.likeness) ?? new Set();
    if (wasCutShort) this.cutShort.set(entry.likeness, alike.add(entry));
    else alike.delete(entry);
  }

  private replacedBy(epic: Epic): EpicEntry | undefined {
    if (this.cutShort.size === 0) return undefined;
    const idle = [...(this.cutShort.get(likenessOf(epic.name, epic.frames)) ?? [])].filter(isIdle);
    const [entry] = idle.sort((a, b) => a.record.id - b.record.id);
    // Under webpack's `eval`, edited code has the frames of the old, and would carry on in its lanes.
    if (entry && entry.hotUpdates < (entry.hotUpdates = hotUpdatesSoFar())) entry.newestLane = null;
    return entry;
  }

  private add(epic: Epic, original: EpicEntry | undefined): EpicEntry {
    const { structure } = this.session;
    const record = structure.epics.add({
      id: 0,
      parent: epic.parent?.recordedId() ?? 0,
      functionName: epic.name.slice(0, MAX_NAME_LENGTH),
      'site': structure.siteOf(epic.frames.join('\n')),
      status: 'running',
      duplicateOf: original?.record.id ?? 0,
    });
    return new EpicEntry(record, epic.frames);
  }
}

function isIdle({ open }: EpicEntry): boolean {
  return open === 0;
}

/** Stays the same when hot replacement brings a new function from an edited file. */
function likenessOf(name: string, frames: readonly string[]): string {
  return [name.slice(0, MAX_NAME_LENGTH), ...frames.map(functionNameIn)].join();
}
