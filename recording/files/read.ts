import * as v from 'valibot';
import { COLUMNS } from '../protocol';
import { Recording } from '../model/recording';
import { batchSchema } from '../wire/validation';
import { decode, type FileContents } from './decode';
import { damaged, RecordingFileError } from './file-error';
import { FILE_FORMAT, headerSchema, type FileHeader } from './format';
import { kindOfText, notARecording } from './other-kinds';
import { splitJson } from './split-json';
import { between, type Steps } from './steps';
import { partsInclude, trimParts } from './text-parts';
import { upgradeFrom, type Upgrade } from './upgrade';

const MAX_CAUSE_LENGTH = 200;

/**
 * Builds a new recording, or throws a RecordingFileError that names what is wrong with the file. `onBatch` sees the
 * recording each time that it has grown, as a listener to a live one would.
 */
export function* readRecording(
  contents: FileContents,
  onBatch: (recording: Recording) => void = () => {},
): Steps<Recording> {
  const parts = trimParts(yield* between(0, 0.1, decode(contents)));
  if (parts.length === 0) throw new RecordingFileError('The file is empty.');
  // Trimming may have left little of the first part.
  const start = parts.slice(0, 2).join('');
  const isOurs = start.startsWith('{') && partsInclude(parts, FILE_FORMAT);
  const kind = isOurs ? undefined : kindOfText(start);
  if (!kind && !start.startsWith('{') && partsInclude(parts, `"${FILE_FORMAT}"`)) {
    throw damaged('other text, such as a comment or a Markdown fence, comes before its JSON');
  }
  if (kind || !start.startsWith('{')) throw notARecording(kind);

  // Before the verdict on other JSON, since a truncated recording may have lost its "format".
  const { rest, items } = yield* between(0.1, 0.25, splitJson(parts, 'batches'));
  const document = isOurs ? (parseJson(rest, 'the header') as Record<string, unknown>) : undefined;
  if (document?.format !== FILE_FORMAT) throw notARecording(kindOfText(start));

  const upgrade = upgradeFrom(document.version);
  const header = validate(headerSchema, upgrade.header(document), 'the header');
  if (!Array.isArray(document.batches) || document.batches.length !== items.length) {
    throw damaged('"batches" is not a list of objects');
  }
  const recording = recordingFrom(header);
  const stopListening = recording.subscribe(() => onBatch(recording));
  yield* between(0.25, 1, readBatches(recording, header.events, items, upgrade));
  stopListening();
  return recording;
}

function recordingFrom({ store, events, structure, labels }: FileHeader): Recording {
  const recording = new Recording(store);
  for (const [id, label] of labels.epics) recording.labels.epics.set(id, label);
  for (const [id, label] of labels.operators) recording.labels.operators.set(id, label);
  for (const [id, label] of labels.sites) recording.labels.sites.set(id, label);
  recording.addStructure(structure);
  recording.events.restartAt(events.first, events.next - events.first);
  return recording;
}

function* readBatches(
  recording: Recording,
  expected: FileHeader['events'],
  texts: string[],
  upgrade: Upgrade,
): Steps<void> {
  let count = 0;
  for (const [index, text] of texts.entries()) {
    const name = `batch ${index + 1}`;
    const batch = validate(batchSchema, upgrade.batch(parseJson(text, name)), name);
    const length = batch.events.length / COLUMNS.length;
    if (batch.first < recording.events.next || batch.first + length > expected.next) {
      throw damaged(`${name} is repeated or out of order`);
    }
    recording.append(batch);
    count += length;
    yield index / texts.length;
  }
  if (count !== expected.count) throw damaged(`it should hold ${expected.count} events, but holds ${count}`);
  recording.dropped = expected.dropped;
}

function parseJson(text: string, part: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw damaged(`${part} is not valid JSON (${shorten((error as Error).message)})`);
  }
}

function validate<T>(schema: v.GenericSchema<unknown, T>, input: unknown, part: string): T {
  const result = v.safeParse(schema, input, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  const path = v.getDotPath(issue);
  const isMissing = path !== null && issue.input === undefined;
  throw damaged(
    isMissing
      ? `${part} has no "${path}"`
      : `in ${part}${path ? ` at "${path}"` : ''}, ${shorten(issue.message)}`,
  );
}

function shorten(cause: string): string {
  const line = cause.slice(0, MAX_CAUSE_LENGTH).replace(/\s+/g, ' ');
  return line.charAt(0).toLowerCase() + line.slice(1) + (cause.length > MAX_CAUSE_LENGTH ? '…' : '');
}
