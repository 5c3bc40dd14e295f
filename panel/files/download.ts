import type { Steps } from '../../recording/files/steps';

/** Long enough for the browser to have read the file, even behind a "Save as" prompt. */
const URL_LIFETIME_MS = 300_000;
const STEP_LENGTH = 1 << 20;

export function download(fileName: string, contents: Blob): void {
  const url = URL.createObjectURL(contents);
  Object.assign(document.createElement('a'), { href: url, download: fileName }).click();
  setTimeout(() => URL.revokeObjectURL(url), URL_LIFETIME_MS);
}

/** Encodes a megabyte at a time: one Blob of all the text at once would hold up the panel. */
export function* toJsonBlob(writing: Steps<string[]>): Steps<Blob> {
  const parts = yield* writing;
  const blobs: Blob[] = [];
  for (let index = 0; index < parts.length;) {
    let text = '';
    while (index < parts.length && text.length < STEP_LENGTH) text += parts[index++];
    blobs.push(new Blob([text]));
    yield 1;
  }
  return new Blob(blobs, { type: 'application/json' });
}

/** `Demo-2026-01-31-1405`, in local time: safe on every file system, whatever the store is called. */
export function baseName(name: string, time: number): string {
  const offset = new Date(time).getTimezoneOffset() * 60_000;
  const stamp = new Date(time - offset).toISOString().slice(0, 16).replace('T', '-').replace(':', '');
  return `${
    name
      .replace(/[^\p{L}\p{N}]+/gu, '-')
      .replace(/^-|-$/g, '')
      .slice(0, 40) || 'recording'
  }-${stamp}`;
}
