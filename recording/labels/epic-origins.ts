import type { EpicId } from '../protocol';
import type { Recording } from '../model/recording';
import { AcceptedTypes, MAX_TYPES } from './accepted-types';
import type { EpicOrigin } from './epic-label';
import type { EpicLabel } from '../model/label-types';

/** What the source has said of the epics so far, and the label that each has because of it. */
export class EpicOrigins {
  private readonly origins = new Map<EpicId, EpicOrigin>();
  /** The epics whose name is bound inside a function, by that name and its position. */
  private readonly namesakes = new Map<string, Set<EpicId>>();
  private readonly accepted: AcceptedTypes;

  constructor(private readonly recording: Recording) {
    this.accepted = new AcceptedTypes(recording);
  }

  set(epic: EpicId, origin: EpicOrigin): void {
    const earlier = this.origins.get(epic);
    if (earlier) this.namesakes.get(placeOf(earlier))?.delete(epic);
    this.origins.set(epic, origin);
    if (origin.naming !== 'local') return;
    const place = placeOf(origin);
    this.namesakes.set(place, (this.namesakes.get(place) ?? new Set()).add(epic));
  }

  /** Null until its source is read. It may grow later, as the epic takes actions or turns out to be one of several. */
  labelOf(epic: EpicId): EpicLabel | null {
    const origin = this.origins.get(epic);
    if (!origin) return null;
    const { naming, types: literal, ...label } = origin;
    if (naming === 'own' || (naming === 'local' && !this.isOneOfSeveral(origin))) return label;
    const types = literal.length > 0 ? literal : this.accepted.of(epic);
    const shown = types.length < MAX_TYPES ? types : [...types.slice(0, MAX_TYPES - 1), '…'];
    return shown.length > 0 ? { ...label, name: `${label.name}(${shown.join(', ')})` } : label;
  }

  private isOneOfSeveral(origin: EpicOrigin): boolean {
    let count = 0;
    for (const epic of this.namesakes.get(placeOf(origin))!) {
      if (!this.recording.epics.get(epic)?.duplicateOf && ++count > 1) return true;
    }
    return false;
  }
}

function placeOf({ name, position }: EpicOrigin): string {
  return JSON.stringify([name, position]);
}
