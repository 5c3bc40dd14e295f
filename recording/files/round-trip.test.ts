import { readFileSync } from 'node:fs';
import { createRecorder, openRecording } from 'epicscope/recorder';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { FILE_VERSION } from './format';
import { finish } from './steps';
import { upgradeFrom } from './upgrade';
import { writeRecording } from './write';
import { Recording } from '../model/recording';
import { reportOf } from '../report/report';
import { largeRecording, read, sampleRecording, sampleStore, write } from './testing/sample';

afterEach(() => vi.useRealTimers());

function rowsOf(recording) {
  const { events } = recording;
  const columns = [
    'kind',
    'detail',
    'time',
    'operator',
    'subscription',
    'cause',
    'trigger',
    'by',
    'end',
    'effects',
  ];
  return Array.from({ length: events.next - events.first }, (_, index) => events.first + index).map((id) => [
    id,
    ...columns.map((column) => events[column](id)),
    recording.valueOf(id),
    recording.linksOf(id),
    recording.actions.get(id),
  ]);
}

function expectRoundTrip(recording) {
  const text = write(recording);
  const reopened = read(text);
  expect(reportOf(reopened)).toEqual(reportOf(recording));
  expect(rowsOf(reopened)).toEqual(rowsOf(recording));
  expect(reopened.labels).toEqual(recording.labels);
  expect(JSON.parse(write(reopened))).toEqual(JSON.parse(text));
  return reportOf(reopened);
}

/** Feeds a long session's batches to a recording, which is asked for its report along the way. */
async function replayed(capacity, keep = (_index) => true) {
  const source = await largeRecording(9000);
  const recording = new Recording(source.info, capacity);
  const { structure, batches } = JSON.parse(write(source));
  Object.assign(recording.labels, source.labels);
  recording.addStructure(structure);
  for (const batch of batches.filter((_, index) => keep(index))) {
    recording.append(batch);
    reportOf(recording);
  }
  return recording;
}

describe('a reopened recording is the same', () => {
  test('with cancellations, contributors, labels and findings', async () => {
    vi.useFakeTimers();
    const { store, searchTwice, settle } = sampleStore();
    searchTwice();
    searchTwice();
    store.dispatch({ type: 'break' });
    const report = expectRoundTrip(await settle());
    expect(report.inners.map(({ status }) => status)).toContain('cancelled');
    expect(report.actions.find(({ type }) => type === 'pair').contributors).not.toEqual([]);
    expect(report.epics[0].operators).toEqual(['ofType', 'switchMap']);
    expect(report.findings.map(({ rule }) => rule)).toContain('epic-errored');
  });

  test('after eviction', async () => {
    expect(expectRoundTrip(await replayed(1024)).dropped).toBeGreaterThan(7000);
  });

  test('with gaps', async () => {
    expect(expectRoundTrip(await replayed(undefined, (index) => index % 2 === 0)).dropped).toBeGreaterThan(0);
  });

  test('when eviction stops inside a gap', async () => {
    const source = await largeRecording(9000);
    const { structure, batches } = JSON.parse(write(source));
    const recording = new Recording(source.info, 4096);
    recording.addStructure(structure);
    recording.append(batches[0]);
    recording.append({ ...batches[1], first: batches[1].first + 4000 });
    expect(recording.events.has(recording.events.first)).toBe(false);
    expectRoundTrip(recording);
  });

  test('after clear, with and without later events', async () => {
    const { searchTwice, settle } = sampleStore();
    searchTwice();
    const recording = await settle();
    reportOf(recording);
    recording.clear();
    expect(expectRoundTrip(recording).actions).toEqual([]);
    searchTwice();
    expect(expectRoundTrip(await settle())).toMatchObject({ dropped: 0, actions: { length: 4 } });
  });

  test('after a pause of months', async () => {
    vi.useFakeTimers();
    const { searchTwice, settle } = sampleStore();
    for (let month = 0; month < 3; month++) {
      searchTwice();
      vi.advanceTimersByTime(2 ** 31);
    }
    expectRoundTrip(await settle());
  });

  test('at a million events', async () => {
    const recording = await largeRecording(1_000_000);
    expect(JSON.stringify(reportOf(read(write(recording)))) === JSON.stringify(reportOf(recording))).toBe(
      true,
    );
  });
});

describe('while a recording is being saved', () => {
  test('later events stay out of the file', async () => {
    const { searchTwice, settle } = sampleStore();
    for (let round = 0; round < 200; round++) searchTwice();
    const recording = await settle();
    const before = reportOf(recording);
    const steps = writeRecording(recording);
    steps.next();
    searchTwice();
    await settle();
    expect(reportOf(read(finish(steps).join('')))).toEqual(before);
  });

  test('eviction that overtakes it starts it again', async () => {
    const recording = await replayed(4096, (index) => index < 3);
    const steps = writeRecording(recording);
    steps.next();
    const [batch] = JSON.parse(write(await largeRecording(3000))).batches;
    recording.append({ ...batch, first: recording.events.next + 4096 - 100 - batch.events.length / 9 - 600 });
    expect(reportOf(read(finish(steps).join('')))).toEqual(reportOf(recording));
  });

  test('clearing it is an error, not an empty file', async () => {
    const recording = await largeRecording(5000);
    const steps = writeRecording(recording);
    steps.next();
    recording.clear();
    expect(() => finish(steps)).toThrow('cleared while it was being saved');
  });
});

test('the recorder saves and reopens under fake timers', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'setInterval', 'setImmediate', 'Date', 'queueMicrotask'] });
  const recorder = createRecorder();
  sampleStore({ transport: recorder }).searchTwice();
  const text = await recorder.save();
  const reopened = await openRecording(text);
  const options = { epic: 'searchEpic', importFrom: './epics.js', runner: 'node' };
  expect(await reopened.report()).toEqual(await recorder.report());
  expect(await reopened.toTest(options)).toBe(await recorder.toTest(options));
  expect(JSON.parse(await reopened.save())).toEqual(JSON.parse(text));
});

test('a file is plain ASCII', async () => {
  expect(write(await sampleRecording())).toMatch(/^[\n -~]+$/);
});

describe('versions', () => {
  test.each(Array.from({ length: FILE_VERSION }, (_, index) => index + 1))(
    'the fixture of %i opens',
    async (version) => {
      const bytes = readFileSync(new URL(`testing/versions/version-${version}.json`, import.meta.url));
      expect(JSON.parse(bytes.toString()).version).toBe(version);
      const { actions, epics, inners } = await (await openRecording(bytes)).report();
      expect(actions.map(({ type, trigger }) => `${type} ${trigger}`).join(', ')).toBe(
        'search null, search null, found 2, search null, search null, found 5, pair 6, search null',
      );
      expect(epics[0]).toMatchObject({ name: 'searchEpic', operators: ['ofType', 'switchMap'] });
      expect(inners[0]).toMatchObject({
        status: 'cancelled',
        cancelledBy: { operator: 'switchMap', action: 2 },
      });
    },
  );

  test('upgrade steps run in order, from the version of the file', () => {
    const step = (mark) => ({ header: (text) => `${text} h${mark}`, batch: (text) => `${text} b${mark}` });
    const upgrade = upgradeFrom(2, 4, { 1: step(1), 2: step(2), 3: step(3) });
    expect([upgrade.header('old'), upgrade.batch('old')]).toEqual(['old h2 h3', 'old b2 b3']);
  });
});
