import { RecordingFileError } from './file-error';

const MAGIC_NUMBERS: [start: number[], kind: string][] = [
  [[0x50, 0x4b, 0x03, 0x04], 'a zip archive (unpack it first)'],
  [[0x37, 0x7a, 0xbc, 0xaf], 'a 7z archive (unpack it first)'],
  [[0x28, 0xb5, 0x2f, 0xfd], 'a zstd archive (unpack it first)'],
  [[0xfd, 0x37, 0x7a, 0x58], 'an xz archive (unpack it first)'],
  [[0x42, 0x5a, 0x68], 'a bzip2 archive (unpack it first)'],
  [[0x89, 0x50, 0x4e, 0x47], 'a PNG image'],
  [[0xff, 0xd8, 0xff], 'a JPEG image'],
  [[0x25, 0x50, 0x44, 0x46], 'a PDF document'],
];

/** Each is told from the start of the text alone, so that a large one is refused as quickly as a small one. */
const TEXT_KINDS: [start: RegExp, kind: string][] = [
  [/"(actionsById|computedStates|stagedActionIds|preloadedState)"\s*:/, 'a Redux DevTools export'],
  [/^\{[^]*"payload"\s*:\s*"(\[(\{\\"|\]")|\{\\")/, 'a Redux DevTools export'],
  [/"traceEvents"\s*:|^\[\s*\{[^]*"ph"\s*:/, 'a Trace Event file (Perfetto opens those)'],
  [/^\[\s*\{[^]*"type"\s*:/, 'a list of actions such as a Redux DevTools export'],
  [/^\{\s*"log"\s*:\s*\{/, 'a HAR network log'],
  [/^\{\s*"actions"\s*:\s*\[/, 'the result of report() (use save() for a file that opens)'],
  [/^(<\?xml[^>]*>\s*)?<svg/, 'an SVG picture'],
  [/^</, 'an HTML or XML document'],
  [/^[^\s{["]{1,500}\.(json|gz)$/, "a file's name (pass its contents)"],
];

const SNIFFED_LENGTH = 1 << 14;

export function notARecording(kind?: string): RecordingFileError {
  return new RecordingFileError(
    kind
      ? `This is ${kind}, not an Epicscope recording.`
      : 'This is not an Epicscope recording: those are JSON with "format": "epicscope-recording".',
  );
}

export function kindOfBytes(bytes: Uint8Array): string | undefined {
  if (String.fromCharCode(...bytes.subarray(257, 262)) === 'ustar' && bytes.subarray(0, 257).includes(0)) {
    return 'a tar archive (unpack it first)';
  }
  return MAGIC_NUMBERS.find(([start]) => start.every((byte, index) => bytes[index] === byte))?.[1];
}

/** `text` is trimmed. */
export function kindOfText(text: string): string | undefined {
  const start = text.slice(0, SNIFFED_LENGTH);
  return TEXT_KINDS.find(([pattern]) => pattern.test(start))?.[1];
}
