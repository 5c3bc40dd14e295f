import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { afterAll, afterEach, describe, expect, test, vi } from 'vitest';
import { MARBLE_CASES, TIMER_CASES } from './testing/everyday-cases';
import { EPICS_FILE, record } from './testing/everyday-store';
import { createWorkspace, expectAllToPass, mutate, survivors } from './testing/workspace';

const CASES = Object.entries({ ...MARBLE_CASES, ...TIMER_CASES });
const source = readFileSync(EPICS_FILE, 'utf8');
const workspace = await createWorkspace();
await workspace.write('epics.mjs', source);

afterEach(() => vi.useRealTimers());
afterAll(workspace.remove);

async function recordUnderFakeTimers(epic, script) {
  vi.useFakeTimers();
  const recorder = await record(epic, script);
  vi.useRealTimers();
  return recorder;
}

describe('recorded under fake timers', async () => {
  const recorders = new Map();
  for (const [epic, [script]] of CASES) recorders.set(epic, await recordUnderFakeTimers(epic, script));
  const testsFor = async (runner, names) =>
    Object.fromEntries(
      await Promise.all(
        names.map(async (epic) => [
          `${epic}.${runner}.test.js`,
          await recorders.get(epic).toTest({ epic, importFrom: './epics.mjs', runner }),
        ]),
      ),
    );

  test('each test passes under node:test, in marbles where they can express it', async () => {
    const tests = await testsFor('node', [...recorders.keys()]);
    expectAllToPass(await workspace.run('node', tests), tests);
    const inMarbles = [...recorders.keys()].filter((epic) =>
      tests[`${epic}.node.test.js`].includes('scheduler.run('),
    );
    expect(inMarbles).toEqual(Object.keys(MARBLE_CASES));
  });

  test.each(['vitest', 'jest'])('both forms pass under %s', async (runner) => {
    const tests = await testsFor(runner, [
      'searchEpic',
      'timeoutEpic',
      'promiseEpic',
      'asyncEpic',
      'mixedEpic',
    ]);
    expectAllToPass(await workspace.run(runner, tests), tests);
  });

  test('each test fails when its epic is changed', async () => {
    const tests = {};
    for (const [epic, [, ...mutations]] of CASES) {
      for (const [index, mutation] of mutations.entries()) {
        const mutant = `${epic}-${index + 1}`;
        await workspace.write(`${mutant}.mjs`, mutate(source, epic, mutation));
        tests[`${mutant}.test.js`] = await recorders
          .get(epic)
          .toTest({ epic, importFrom: `./${mutant}.mjs`, runner: 'node' });
      }
    }
    expect(survivors(await workspace.run('node', tests))).toEqual([]);
  });
});

test('recorded under real timers, each test passes', async () => {
  const tests = {};
  for (const [epic, [script]] of CASES) {
    const recorder = await record(epic, script);
    tests[`${epic}.real.test.js`] = await recorder.toTest({
      epic,
      importFrom: './epics.mjs',
      runner: 'node',
    });
  }
  expectAllToPass(await workspace.run('node', tests), tests);
});

test('with actions in any order, and waits that make things coincide, each test passes', async () => {
  const wait = fc.constantFrom(0, 1, 2, 5, 10, 15, 20, 25, 30, 40, 45, 50, 150);
  const tests = {};
  for (const [index, [epic, [script]]] of CASES.entries()) {
    const action = fc.constantFrom('increment', ...script.filter((step) => typeof step !== 'number'));
    const scripts = fc.array(fc.oneof(action, wait), { minLength: 4, maxLength: 14 });
    for (const [run, steps] of fc.sample(scripts, { seed: index, numRuns: 5 }).entries()) {
      const recorder = await recordUnderFakeTimers(epic, [...script, ...steps]);
      tests[`${epic}.random-${run}.test.js`] =
        `// ${JSON.stringify(steps)}\n${await recorder.toTest({ epic, importFrom: './epics.mjs', runner: 'node' })}`;
    }
  }
  expectAllToPass(await workspace.run('node', tests), tests);
});
