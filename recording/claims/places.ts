import { chainEndingIn } from '../model/outline';
import { perStructure } from '../model/per-structure';
import type { SourcePosition } from '../model/label-types';
import type { EpicId, OperatorRecord } from '../protocol';
import type { Recording } from '../model/recording';
import { placeOf, type Enclosure, type Place, type Route } from './routes';

/** Where the labels say that the epics and their operators are written. A factory puts several in one place. */
export interface Places {
  epics: Map<Place, EpicId[]>;
  operators: Map<Place, OperatorRecord[]>;
  /** The scripts and the original files that hold any of them. */
  files: Set<string>;
}

export const placesIn = perStructure(({ labels, operators }): Places => {
  const places: Places = { epics: new Map(), operators: new Map(), files: new Set() };
  function add<T>(index: Map<Place, T[]>, position: SourcePosition, entry: T): void {
    const place = placeOf(position);
    if (!index.get(place)?.push(entry)) index.set(place, [entry]);
    places.files.add(position.url).add(position.generated?.url ?? position.url);
  }
  for (const [id, { position }] of labels.epics) if (position) add(places.epics, position, id);
  for (const [id, { position, internal }] of labels.operators) {
    const operator = operators.get(id);
    if (position && operator && !operator.source && !internal) add(places.operators, position, operator);
  }
  return places;
});

export function lanesOf(recording: Recording, { places }: Enclosure): OperatorRecord[] {
  return places.flatMap((place) => placesIn(recording).operators.get(place) ?? []);
}

/** The epics that run the code of a route. None if it may be anybody's. */
export function epicsOn(recording: Recording, { epic, enclosures }: Route): EpicId[] {
  if (epic) return placesIn(recording).epics.get(epic) ?? [];
  const lanes = enclosures.flatMap((enclosure) => lanesOf(recording, enclosure));
  return [...new Set(lanes.filter((lane) => isWrittenOnStore(recording, lane)).map((lane) => lane.epic))];
}

/**
 * Only an epic has `action$` and `state$`, so `action$.pipe(…)` is an epic's wherever it is written. The pipe
 * inside a custom operator is not, since a component may use that operator too.
 */
function isWrittenOnStore(recording: Recording, operator: OperatorRecord): boolean {
  const { source, site } = chainEndingIn(recording, operator).operators[0]!;
  return (
    (source === 'action$' || source === 'state$') && (operator.chained === true || operator.site === site)
  );
}
