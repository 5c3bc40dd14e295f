import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { inspectEpics } from './index';
import { createLocalReader } from '../recording/local-reader';
import { VERSIONS } from './testing/libraries';
import { bundleForNode, runInNode } from './testing/node-process';
import { observe, scenes } from './testing/observe';
import { FROZEN, NO_FUNCTION_TEXT, SES, ZONE } from './testing/surroundings';

const seed = Number(process.env.SEED ?? 1);
const runs = (usual) => Number(process.env.RUNS ?? usual);

const SURROUNDINGS = {
  'with frozen intrinsics': FROZEN,
  'under SES': SES,
  "beside Zone.js's error plugin and source-map-support": ZONE,
  'where functions have no text': NO_FUNCTION_TEXT,
  'with a second copy of RxJS 7, and Immer': { libraries: { rxjs: 'rxjs-7', immer: true } },
  'with RxJS 6 beside RxJS 7': { fixture: 'two-copies', libraries: { rxjs: 'rxjs-6', version: 6 } },
  'on redux-observable 1.0.0-alpha': { fixture: 'alpha', libraries: { version: 6 } },
  'on redux-observable 0.19 and RxJS 5': { fixture: 'rxjs-5', libraries: { version: 5 } },
  'with every option on': {
    options: { recordDependencies: true, breakLoops: true, redact: ['id'], maxEvents: 50 },
  },
};

describe('an inspected store does all that a plain one does, at the same times and in the same order', () => {
  test.each(VERSIONS)('%s', async (_, load) => {
    const [plain, hooked] = [await load(), await load()];
    const property = fc.asyncProperty(scenes, async ([epics, script]) => {
      const { transport, reader } = createLocalReader();
      const inspected = await observe(hooked, epics, script, (target) => inspectEpics(target, { transport }));
      expect(inspected).toEqual(await observe(plain, epics, script));
      reader.stores[0].flush();
      expect([reader.stores[0].recording.info.fault, reader.rejected]).toEqual([undefined, 0]);
    });
    await fc.assert(property, { seed, numRuns: runs(250) });
  });

  test.each(Object.entries(SURROUNDINGS))('%s', async (_, { libraries, options, ...setting }: any) => {
    const input = {
      libraries,
      options,
      samples: fc.sample(scenes, { seed, numRuns: runs(40) }),
      observing: await bundleForNode('instrumentation/testing/observe.ts'),
      older: await bundleForNode('instrumentation/testing/older-libraries.ts'),
    };
    const inspected = await runInNode(observeSamples, { ...setting, input });
    expect(inspected).toEqual(await runInNode(observeSamples, { ...setting, input, isPlain: true }));
    // A surrounding in which nothing runs would prove nothing.
    expect(inspected.filter(({ notes }) => notes.join().includes('OUT')).length).toBeGreaterThan(10);
  });
});

async function observeSamples({
  load,
  inspect,
  report,
  input: { observing, older, options, samples, ...input },
}) {
  const { rxjs = 'rxjs', version = 7, immer = false } = input.libraries ?? {};
  const libraries =
    version === 7
      ? { rx: load(rxjs), ro: load('redux-observable'), redux: load('redux') }
      : load(older)[`rxjs${version}`](load, rxjs);
  if (immer) libraries.produce = load('immer').produce;
  // The fake clock assigns these two on a subclass of Date, which a frozen parent would refuse.
  globalThis.Date = class extends Date {
    static now = () => 0;
    static toString = () => 'Date';
  } as any;
  const results: unknown[] = [];
  for (const [epics, script] of samples) {
    const notes = await load(observing).observe(libraries, epics, script, (target) =>
      inspect(target, options),
    );
    results.push({ notes, fault: (await report())?.fault ?? null });
  }
  return results;
}
