import { RecordingFileError, truncated } from './file-error';
import { checkSize } from './format';
import { gunzip, isGzip } from './gunzip';
import { kindOfBytes, notARecording } from './other-kinds';
import { between, type Steps } from './steps';

export type FileContents = string | ArrayBuffer | ArrayBufferView;

const PART_LENGTH = 1 << 19;
/** A server may pack a file that is packed already. */
const MAX_GZIP_LAYERS = 2;

/**
 * The text of a file, however it was packed or encoded. It stays in parts, since joining 60 MB of them takes a tenth
 * of a second that cannot be paused. A byte-order mark may remain: `trim` removes it.
 */
export function* decode(contents: FileContents): Steps<string[]> {
  if (typeof contents === 'string') return split(checkText(contents), (from, to) => contents.slice(from, to));
  const bytes = bytesOf(contents);
  checkSize(bytes.length);
  if (!isGzip(bytes)) return yield* decodeChunks(split(bytes, (from, to) => bytes.subarray(from, to)));

  let chunks = yield* between(0, 0.8, gunzip(bytes));
  for (let layers = 1; chunks[0] && isGzip(chunks[0]); layers++) {
    if (layers === MAX_GZIP_LAYERS) throw notARecording('a gzip file packed many times (unpack it first)');
    chunks = yield* between(0.8, 0.8, gunzip(join(chunks)));
  }
  return yield* between(0.8, 1, decodeChunks(chunks));
}

function checkText(text: string): string {
  checkSize(text.length);
  const start = text.slice(0, 4);
  if (start.includes('\0') || start.startsWith('\x1f')) {
    throw new RecordingFileError(
      'The text comes from gzip or UTF-16 data that was read as UTF-8. Pass the bytes of the file instead.',
    );
  }
  return text;
}

/** Avoids `instanceof`, which fails for bytes from another realm, such as Node's under Jest. */
function bytesOf(contents: unknown): Uint8Array {
  if (ArrayBuffer.isView(contents)) {
    return new Uint8Array(contents.buffer, contents.byteOffset, contents.byteLength);
  }
  const type = Object.prototype.toString.call(contents).slice(8, -1);
  if (type === 'ArrayBuffer') return new Uint8Array(contents as ArrayBuffer);
  throw new TypeError(`Expected the text or the bytes of a recording file, but got ${type}.`);
}

function split<T>({ length }: { length: number }, slice: (from: number, to: number) => T): T[] {
  return Array.from({ length: Math.ceil(length / PART_LENGTH) }, (_, index) =>
    slice(index * PART_LENGTH, (index + 1) * PART_LENGTH),
  );
}

function join(chunks: Uint8Array[]): Uint8Array {
  const bytes = new Uint8Array(chunks.reduce((size, chunk) => size + chunk.length, 0));
  chunks.reduce((at, chunk) => (bytes.set(chunk, at), at + chunk.length), 0);
  return bytes;
}

/** JSON starts with ASCII, so where there is no byte-order mark the place of the zero bytes tells. */
function encodingOf([a, b, c, d]: Uint8Array): string {
  if ((a === 0 && b === 0 && d) || (a && c === 0 && d === 0)) {
    throw new RecordingFileError('The file is encoded as UTF-32. Save it as UTF-8 or UTF-16.');
  }
  if ((a === 0xff && b === 0xfe) || (a && b === 0)) return 'UTF-16LE';
  if ((a === 0xfe && b === 0xff) || (a === 0 && b)) return 'UTF-16BE';
  return 'UTF-8';
}

function* decodeChunks(chunks: Uint8Array[]): Steps<string[]> {
  if (!chunks[0]) return [];
  const kind = kindOfBytes(chunks[0]);
  if (kind) throw notARecording(kind);
  const encoding = encodingOf(chunks[0]);
  const decoder = new TextDecoder(encoding, { fatal: true });
  const parts: string[] = [];
  for (const chunk of chunks) {
    try {
      parts.push(decoder.decode(chunk, { stream: true }));
    } catch {
      throw new RecordingFileError(
        `The file is not valid ${encoding} text: it is corrupt, in a legacy code page, or not an Epicscope ` +
          'recording. Save it as UTF-8.',
      );
    }
    yield parts.length / chunks.length;
  }
  try {
    decoder.decode();
  } catch {
    throw truncated('in the middle of a character');
  }
  return parts;
}
