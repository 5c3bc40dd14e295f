export type Runner = 'vitest' | 'jest' | 'node';

export interface RunnerSyntax {
  title: string;
  imports(usesFakeTimers: boolean): string[];
  assertEqual(actual: string, expected: string): string;
  /** The parameters of a test that uses fake timers, and its first lines. They define `advance(ms)`. */
  fakeTimers: { parameters: string; setup: string[]; after: string[] };
  /** What a delay of 0 becomes when one fake timer sets another. */
  nestedZeroDelay: number;
}

function jestLike(title: string, module: string, mocks: string): RunnerSyntax {
  return {
    title,
    imports: (usesFakeTimers) => [
      `import { ${usesFakeTimers ? ['afterEach', 'expect', 'test', mocks].toSorted().join(', ') : 'expect, test'} } from '${module}';`,
    ],
    assertEqual: (actual, expected) => `expect(${actual}).toEqual(${expected})`,
    fakeTimers: {
      parameters: '',
      setup: [
        `${mocks}.useFakeTimers({ now: 0 });`,
        `const advance = (ms) => ${mocks}.advanceTimersByTimeAsync(ms);`,
      ],
      after: ['afterEach(() => {', `  ${mocks}.useRealTimers();`, '});'],
    },
    nestedZeroDelay: 1,
  };
}

export const RUNNERS: Record<Runner, RunnerSyntax> = {
  vitest: jestLike('Vitest', 'vitest', 'vi'),
  jest: jestLike('Jest', '@jest/globals', 'jest'),
  node: {
    title: 'node:test',
    imports: () => ["import assert from 'node:assert/strict';", "import { test } from 'node:test';"],
    assertEqual: (actual, expected) => `assert.deepEqual(${actual}, ${expected})`,
    fakeTimers: {
      parameters: 't',
      setup: [
        "t.mock.timers.enable({ apis: ['setTimeout', 'setInterval', 'Date'] });",
        '// A millisecond at a time, so that promises settle between timers.',
        'const advance = async (ms) => {',
        '  await new Promise(setImmediate);',
        '  for (let step = 0; step <= ms; step++) {',
        '    t.mock.timers.tick(step && 1);',
        '    await new Promise(setImmediate);',
        '  }',
        '};',
      ],
      after: [],
    },
    nestedZeroDelay: 0,
  },
};
