import { gzipSync } from 'node:zlib';
import { openRecording } from 'epicscope/recorder';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { RecordingFileError } from './file-error';
import { MAX_FILE_BYTES } from './format';
import { readRecording } from './read';
import { finish } from './steps';
import { toTraceEvents } from '../export/trace-events';
import { reportOf } from '../report/report';
import { read, sampleRecording, write } from './testing/sample';

const text = write(await sampleRecording());
const pretty = JSON.stringify(JSON.parse(text), null, 2);
const utf16 = (source) => Buffer.from(source, 'utf16le');
const sortKeys = (_key, value) =>
  value?.format ? Object.fromEntries(Object.entries(value).toSorted(([a], [b]) => (a < b ? -1 : 1))) : value;
const edited = (edit) => {
  const document = JSON.parse(text);
  edit(document);
  return JSON.stringify(document);
};

test.each(
  Object.entries({
    'as bytes': Buffer.from(text),
    'as an ArrayBuffer': new TextEncoder().encode(text).buffer,
    'as a view into a larger buffer': Buffer.from(`xx${text}yy`).subarray(2, -2),
    minified: JSON.stringify(JSON.parse(text)),
    'pretty-printed': Buffer.from(pretty),
    'with sorted keys': JSON.stringify(JSON.parse(text), sortKeys, '\t'),
    'with CRLF': pretty.replaceAll('\n', '\r\n'),
    'with a byte-order mark, as text': `\ufeff${text}`,
    'with a byte-order mark': Buffer.from(`\ufeff${pretty}`),
    'as UTF-16LE': utf16(`\ufeff${pretty}`),
    'as UTF-16BE': utf16(`\ufeff${pretty}`).swap16(),
    'as UTF-16LE without a mark': utf16(pretty),
    'as UTF-16BE without a mark': utf16(pretty).swap16(),
    gzipped: gzipSync(text),
    'gzipped twice': gzipSync(gzipSync(text)),
    'gzipped in two members': Buffer.concat([gzipSync(text.slice(0, 500)), gzipSync(text.slice(500))]),
    'as gzipped UTF-16 with CRLF': gzipSync(utf16(`\ufeff${pretty.replaceAll('\n', '\r\n')}`)),
    'with a field that was added later': edited((document) => (document.notes = [{ text: 'hello' }])),
  }),
)('a file opens the same %s', (_name, contents) => {
  expect(write(read(contents))).toBe(write(read(text)));
});

describe('a bad file is refused with its cause', () => {
  const badChecksum = gzipSync(text);
  badChecksum[badChecksum.length - 6] ^= 1;
  const actions = JSON.stringify([{ type: 'search' }]);

  test.each([
    ['empty', ' \n', /is empty/],
    ['no bytes', new Uint8Array(), /is empty/],
    ['cut short', text.slice(0, -200), /truncated: it ends on line \d+/],
    ['cut before its format', text.slice(0, 9), /truncated/],
    ['cut inside a character', utf16(text).subarray(0, 901), /truncated/],
    ['gzip cut short', gzipSync(text).subarray(0, 400), /truncated.*gzip/],
    ['gzip without its trailer', gzipSync(text).subarray(0, -3), /truncated.*gzip/],
    ['gzip with a wrong checksum', badChecksum, /gzip data is corrupt/],
    ['gzip read as text', gzipSync(text).toString(), /Pass the bytes/],
    ['in a code page', Buffer.from(pretty, 'latin1'), /not valid UTF-8/],
    ['UTF-32', Buffer.from([0xff, 0xfe, 0, 0, 0x7b, 0, 0, 0]), /UTF-32/],
    ['in a Markdown fence', `\`\`\`json\n${text}\`\`\``, /other text.*comes before its JSON/],
    ['saved twice over', text + text, /more text follows/],
    ['bad syntax', text.replace('"events":[', '"events":[,'), /batch 1 is not valid JSON/],
    ['a missing part', edited((document) => delete document.labels), /has no "labels"/],
    ['a wrong type', edited((document) => (document.store.name = 7)), /"store.name".*string/],
    ['a lost batch', edited((document) => document.batches.pop()), /should hold \d+ events, but holds 0/],
    ['a repeated batch', edited(({ batches }) => batches.push(batches[0])), /batch 2 is repeated/],
    ['a cause before the start', edited(({ batches }) => (batches[0].events[5] = 99)), /point outside/],
    ['an endless span', edited(({ events }) => (events.next = 4e9)), /more than a recording can hold/],
    ['no version', edited((document) => delete document.version), /"version"/],
    ['newer', '{"format":"epicscope-recording","version":99}', /newer Epicscope.*version 99.*Update/],
    ['Redux DevTools actions', actions, /Redux DevTools export/],
    ['Redux DevTools payload', JSON.stringify({ payload: actions }), /Redux DevTools export/],
    ['Redux DevTools state', '{"monitorState":{},"actionsById":{"0":{}}}', /Redux DevTools export/],
    ['a trace', finish(toTraceEvents(read(text))).join(''), /Trace Event file/],
    ['a report', JSON.stringify(reportOf(read(text))), /result of report\(\)/],
    ['a zip', Buffer.from('PK\x03\x04....'), /zip archive/],
    ['a page', '<!doctype html>', /HTML/],
    ['a path', './session.epicscope.json', /file's name/],
    ['other JSON', '{"name":"epicscope-recording"}', /not an Epicscope recording/],
    ['prose', 'hello there', /not an Epicscope recording/],
  ])('%s', async (_name, contents, cause) => {
    await expect(openRecording(contents)).rejects.toThrow(cause);
  });

  test('past the size limit, packed or not', async () => {
    await expect(openRecording(new Uint8Array(MAX_FILE_BYTES + 1))).rejects.toThrow(/too large.*256 MiB/);
    const bomb = Buffer.concat(Array(300).fill(gzipSync(Buffer.alloc(1 << 24, ' '))));
    await expect(openRecording(bomb)).rejects.toThrow(/unpacked.*too large.*256 MiB/);

    // Where the trailer owns up to the size, the first step is enough.
    bomb.writeUInt32LE(MAX_FILE_BYTES + 1, bomb.length - 4);
    expect(() => readRecording(bomb).next()).toThrow(/unpacked.*too large/);
  });

  test('neither text nor bytes', async () => {
    await expect(openRecording(JSON.parse(text))).rejects.toThrow('text or the bytes');
  });
});

describe('a damaged file', () => {
  const settings = { seed: 20_261, numRuns: 400 };
  const forms = fc.constantFrom(Buffer.from(text), Buffer.from(pretty), utf16(text), gzipSync(text));

  /** Whatever opens must be usable. */
  async function openOrRefuse(contents) {
    const opened = await openRecording(contents).catch((error) => {
      expect(error).toBeInstanceOf(RecordingFileError);
      expect(error.message.length).toBeLessThan(400);
    });
    if (!opened) return;
    const report = await opened.report();
    expect(await (await openRecording(await opened.save())).report()).toEqual(report);
    finish(toTraceEvents(read(contents)));
    await opened.toTest({ epic: 'searchEpic', importFrom: './epics.js' }).catch((error) => {
      expect(error.constructor).toBe(Error);
    });
  }

  test('never opens when it is cut short', () => {
    fc.assert(
      fc.property(forms, fc.nat(), (bytes, place) => {
        expect(() => read(bytes.subarray(0, 4 + (place % (bytes.length - 8))))).toThrow('truncated');
      }),
      settings,
    );
  });

  test('opens or is refused when bytes are changed, added or lost', async () => {
    const splice = fc.tuple(fc.nat(), fc.nat(12), fc.uint8Array({ maxLength: 3 }));
    await fc.assert(
      fc.asyncProperty(forms, splice, (bytes, [place, lost, added]) => {
        const at = place % bytes.length;
        return openOrRefuse(Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + lost)]));
      }),
      settings,
    );
  });

  test('opens or is refused when values are replaced', async () => {
    const placesIn = (parent) =>
      Object.entries(parent).flatMap(([key, child]) => [
        [parent, key],
        ...(child && typeof child === 'object' ? placesIn(child) : []),
      ]);
    const value = fc.oneof(
      { weight: 6, arbitrary: fc.nat(16) },
      fc.constantFrom(undefined, -1, 0.5, 2 ** 32 - 1, 1e300, { $: 'cut' }, { $: 'map', entries: [[1]] }),
      fc.jsonValue({ maxDepth: 2 }),
    );
    await fc.assert(
      fc.asyncProperty(
        fc.array(fc.tuple(fc.noBias(fc.nat()), value), { minLength: 1, maxLength: 3 }),
        (edits) =>
          openOrRefuse(
            edited((document) => {
              const places = placesIn(document);
              for (const [index, replacement] of edits) {
                const [parent, key] = places[index % places.length];
                parent[key] = replacement;
              }
            }),
          ),
      ),
      { ...settings, numRuns: 600 },
    );
  });
});
