import { Inflate, Z_BUF_ERROR } from 'pako';
import { RecordingFileError, truncated } from './file-error';
import { checkSize } from './format';
import type { Steps } from './steps';

/** Deflate expands at most about a thousandfold, so one step yields at most 8 MB. */
const STEP_BYTES = 1 << 13;
const SUBJECT = 'Once unpacked, the file';

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

/**
 * Counts as it goes, and stops at the size limit. The length in the trailer is garbage in a truncated file, so it
 * is believed only once the rate of expansion agrees with it.
 */
export function* gunzip(bytes: Uint8Array): Steps<Uint8Array[]> {
  const chunks: Uint8Array[] = [];
  const stated = bytes.subarray(-4).reduceRight((length, byte) => length * 256 + byte, 0);
  let size = 0;
  const inflate = new Inflate({ chunkSize: 1 << 18 });
  inflate.onData = (chunk) => {
    checkSize((size += chunk.length), SUBJECT);
    chunks.push(chunk);
  };
  for (let at = 0; at < bytes.length && !inflate.ended; at += STEP_BYTES) {
    inflate.push(bytes.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= bytes.length);
    checkSize(Math.min(stated, (size * bytes.length) / (at + STEP_BYTES)), SUBJECT);
    yield at / bytes.length;
  }
  if (!inflate.ended || inflate.err === Z_BUF_ERROR) throw truncated('in the middle of its gzip data');
  if (inflate.err) throw new RecordingFileError(`The file's gzip data is corrupt: ${inflate.msg}.`);
  return chunks;
}
