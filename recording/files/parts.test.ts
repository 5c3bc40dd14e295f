import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { findingsOf, prepareFindings } from '../findings/index';
import { readRecording } from './read';
import { splitJson } from './split-json';
import { finish } from './steps';
import { read, sampleStore, write } from './testing/sample';
import { partsInclude, trimParts } from './text-parts';

const cutEvery = (text: string, length: number) => text.match(new RegExp(`[^]{1,${length}}`, 'g')) ?? [];
const tricky = fc.string({ unit: fc.constantFrom('"', '\\', '{', ']', '\n', ' ', 'a', 'b'), maxLength: 12 });

test('wherever the parts of a text end, it is trimmed and searched as if whole', () => {
  const property = fc.property(fc.array(tricky), tricky, (parts, wanted) => {
    expect(trimParts(parts).join('')).toBe(parts.join('').trim());
    expect(trimParts(parts)).not.toContain('');
    expect(partsInclude(parts, `a${wanted.slice(0, 2)}`)).toBe(
      parts.join('').includes(`a${wanted.slice(0, 2)}`),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('wherever the parts of a document end, the same objects are cut from its list', () => {
  const items = fc.array(fc.dictionary(tricky, tricky, { noNullPrototype: true }), { maxLength: 4 });
  const property = fc.property(items, items, fc.integer({ min: 1, max: 20 }), (batches, others, length) => {
    const document = { title: 'batches', batchesToo: others, batches, after: others };
    const split = finish(splitJson(cutEvery(JSON.stringify(document, null, 1), length), 'batches'));
    expect(split.items.map((item) => JSON.parse(item))).toEqual(batches);
    expect(JSON.parse(split.rest)).toEqual({ ...document, batches: batches.map(() => 0) });
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('text in a later part than the end of the document is refused', () => {
  expect(() => finish(splitJson(['{\n}', '{}'], 'batches'))).toThrow(
    'more text follows the end of its JSON, on line 2',
  );
});

test('an index can follow a file batch by batch, and comes out the same', async () => {
  // RxJS rethrows the broken epic's error from a timer.
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const { store, searchTwice, settle } = sampleStore();
  for (let round = 0; round < 200; round++) searchTwice();
  store.dispatch({ type: 'break' });
  const text = write(await settle());

  const sizes: number[] = [];
  const followed = finish(
    readRecording(text, (recording) => {
      sizes.push(recording.events.next);
      prepareFindings(recording);
    }),
  );
  expect(sizes).toHaveLength(JSON.parse(text).batches.length);
  expect(sizes.length).toBeGreaterThan(2);
  expect(findingsOf(followed)).toHaveLength(1);
  expect(findingsOf(followed)).toEqual(findingsOf(read(text)));
});
