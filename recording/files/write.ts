import { COLUMNS, Kind, type Batch, type EventId } from '../protocol';
import type { Recording } from '../model/recording';
import { RecordingFileError } from './file-error';
import { checkSize, FILE_FORMAT, FILE_VERSION, type FileHeader } from './format';
import type { Steps } from './steps';

/** Small enough to write or read between two frames. */
const BATCH_EVENTS = 2000;
const BATCH_VALUES = 250;
const MAX_CELL = 2 ** 32 - 1;

/** The text of a file, in parts. It holds the recording as it was at the first step, though more may arrive. */
export function* writeRecording(recording: Recording): Steps<string[]> {
  const { events } = recording;
  const header = headerOf(recording);
  const { first, next } = header.events;
  const lines: string[] = [];
  let size = 0;

  for (let id = first; id < next;) {
    if (events.first >= next)
      throw new RecordingFileError('The recording was cleared while it was being saved.');
    // A full recording dropped events that were not written yet.
    if (events.first > id) return yield* writeRecording(recording);
    const batch = batchFrom(recording, id, next);
    const length = batch.events.length / COLUMNS.length;
    const line = `${lines.length ? ',' : ''}\n${asciiJson(batch)}`;
    checkSize((size += line.length), 'As a file, this recording');
    lines.push(line);
    header.events.count += length;
    for (id += length; id < next && !events.has(id);) id++;
    yield (id - first) / (next - first);
  }

  const members = Object.entries({ format: FILE_FORMAT, version: FILE_VERSION, ...header });
  const start = `{\n${members.map(([key, value]) => `"${key}":${asciiJson(value)},\n`).join('')}"batches":[`;
  const end = '\n]}\n';
  checkSize(start.length + size + end.length, 'As a file, this recording');
  return [start, ...lines, end];
}

function headerOf({ info, events, dropped, epics, operators, sites, labels }: Recording): FileHeader {
  return {
    store: info,
    events: { first: events.first, next: events.next, count: 0, dropped },
    structure: { epics: [...epics.values()], operators: [...operators.values()], sites: [...sites.values()] },
    labels: { epics: [...labels.epics], operators: [...labels.operators], sites: [...labels.sites] },
  };
}

/** Ends before a gap, or before a step in time that a cell cannot hold. */
function batchFrom(recording: Recording, first: EventId, limit: EventId): Batch {
  const { events } = recording;
  const batch: Batch = { first, time: events.time(first), events: [], values: [], links: [], actions: [] };
  const end = Math.min(limit, first + BATCH_EVENTS);
  for (let id = first; id < end && batch.values.length < BATCH_VALUES; id++) {
    const elapsed = id === first ? 0 : events.time(id) - events.time(id - 1);
    if (id > first && (!events.has(id) || !Number.isInteger(elapsed) || elapsed > MAX_CELL)) break;
    const back = (other: EventId): number => (other ? id - other : 0);
    const owner = events.valueOwner(id);
    batch.events.push(
      events.kind(id),
      events.detail(id),
      elapsed,
      events.operator(id),
      back(events.subscription(id)),
      back(events.cause(id)),
      back(events.trigger(id)),
      owner ? id - owner + 1 : 0,
      events.by(id),
    );
    if (owner === id) batch.values.push(recording.valueOf(id)!);
    for (const { event, link } of recording.linksOf(id)) batch.links.push(id - first, id - event, link);
    if (events.kind(id) === Kind.Action) {
      const { type, epic, site } = recording.actions.get(id)!;
      batch.actions.push([type, epic, site]);
    }
  }
  return batch;
}

/** With nothing but ASCII in it, a file survives an editor that changes its code page or normalises its text. */
function asciiJson(value: unknown): string {
  return JSON.stringify(value).replace(
    /[\u007f-\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
