// Runs every check, even after one has failed, and ends with one line of totals.
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { BROWSER_NAMES } from '../e2e/browsers/find-browser';
import { installBrowsers } from './install-browsers';
import { runTool } from './tools';

interface Counts {
  passed: number;
  failed: number;
  skipped: number;
}

const total: Counts = { passed: 0, failed: 0, skipped: 0 };
const failedSteps: string[] = [];
const reports = mkdtempSync(join(tmpdir(), 'epicscope-reports-'));

step('Format', () => runTool('prettier', 'prettier', ['--check', '.']));
step('Lint', () => runTool('oxlint', 'oxlint', ['--type-aware']));
step('Types', () => runTool('typescript', 'tsc', []));
step('Browsers', () => (installBrowsers(BROWSER_NAMES), true));

step('Unit tests', () => {
  const file = join(reports, 'vitest.json');
  const ok = runTool('vitest', 'vitest', [
    'run',
    '--reporter=default',
    '--reporter=json',
    `--outputFile=${file}`,
  ]);
  const { numPassedTests: passed, numFailedTests: failed, numTotalTests: all } = readReport(file);
  count({ passed, failed, skipped: all - passed - failed });
  return ok;
});

step('Browser tests', () => {
  const file = join(reports, 'playwright.json');
  const ok = runTool('@playwright/test', 'playwright', ['test', '--reporter=list,json'], {
    PLAYWRIGHT_JSON_OUTPUT_FILE: file,
  });
  const { expected, unexpected, flaky, skipped } = readReport(file).stats;
  count({ passed: expected, failed: unexpected + flaky, skipped });
  return ok;
});

rmSync(reports, { recursive: true });
if (failedSteps.length > 0) console.log(`\nFailed: ${failedSteps.join(', ')}`);
console.log(
  `\n${total.passed} passed, ${total.failed} failed${total.skipped ? `, ${total.skipped} skipped` : ''}`,
);
process.exitCode = total.failed > 0 ? 1 : 0;

/** A step that fails with no failed test counts as one, so that the last line never looks clean by mistake. */
function step(name: string, run: () => boolean): void {
  console.log(`\n== ${name}`);
  const failedBefore = total.failed;
  try {
    if (run()) return;
  } catch (error) {
    console.error((error as Error).message);
  }
  failedSteps.push(name);
  if (total.failed === failedBefore) total.failed++;
}

function count({ passed, failed, skipped }: Counts): void {
  total.passed += passed;
  total.failed += failed;
  total.skipped += skipped;
}

function readReport(file: string): ReturnType<typeof JSON.parse> {
  if (!existsSync(file)) throw new Error('The runner stopped before it wrote its report.');
  return JSON.parse(readFileSync(file, 'utf8'));
}
