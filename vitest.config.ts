import { defineConfig } from 'vitest/config';

export default defineConfig({
  resolve: { alias: sourceAliases() },
  test: {
    include: ['**/*.test.{ts,tsx}'],
    exclude: ['**/node_modules/**', 'dist/**'],
    // Vitest would leave one core idle, and its own process needs little.
    maxWorkers: '100%',
    // Some tests build or install a fixture; none waits on the clock.
    testTimeout: 120_000,
    hookTimeout: 300_000,
    chaiConfig: { truncateThreshold: 400 },
  },
});

function sourceAliases(): { find: RegExp; replacement: string }[] {
  return [
    { find: /^epicscope$/, replacement: `${import.meta.dirname}/instrumentation/index.ts` },
    { find: /^epicscope\/recorder$/, replacement: `${import.meta.dirname}/recording/recorder.ts` },
  ];
}
