import { execFile } from 'node:child_process';
import { mkdtemp, readFile, rm, symlink, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { promisify } from 'node:util';
import { expect } from 'vitest';
import { installFixture } from '../../../e2e/fixtures/install';

export const ROOT = join(import.meta.dirname, '../../..');
/** Has Jest, redux-observable 2 and RxJS 7, and no Epicscope. */
export const PROJECT = await installFixture('test-runners');

export type Results = Record<string, { status: string; error?: string }>;

/** A folder in which generated tests are run, with the packages of `project`. */
export async function createWorkspace(project = PROJECT) {
  const folder = await mkdtemp(join(tmpdir(), 'epicscope-tests-'));
  await symlink(join(project, 'node_modules'), join(folder, 'node_modules'), 'junction');
  await writeFile(join(folder, 'package.json'), '{ "type": "module" }');

  /** A runner's exit code only repeats what its report says. */
  const node = (...args) =>
    promisify(execFile)(process.execPath, args, { cwd: folder, maxBuffer: 1 << 28, timeout: 200_000 }).catch(
      (failure) => failure,
    );

  async function reported(run): Promise<Results> {
    const { stderr } = await run;
    const report = await readFile(join(folder, 'report.json'), 'utf8').catch(() =>
      Promise.reject(new Error(stderr)),
    );
    return Object.fromEntries(
      JSON.parse(report).testResults.map(({ name, assertionResults: [test], message }) => [
        basename(name),
        {
          status: { pending: 'skipped' }[test?.status] ?? test?.status ?? 'broken',
          error: test?.failureMessages[0] ?? (message || undefined),
        },
      ]),
    );
  }

  const runners = {
    // One process imports them all, which is many times quicker than one for each.
    async node(files): Promise<Results> {
      await writeFile(join(folder, 'all.mjs'), files.map((file) => `import './${file}';`).join('\n'));
      const { stdout, stderr } = await node('--test-reporter', join(PROJECT, 'reporter.mjs'), 'all.mjs');
      const results = stdout
        .split('\n')
        .filter(Boolean)
        .map((line) => JSON.parse(line));
      if (results.length < files.length)
        throw new Error(`Only ${results.length} of ${files.length} tests ran.\n${stderr}`);
      return Object.fromEntries(results.map(({ file, ...result }) => [basename(file), result]));
    },
    vitest: (files) =>
      reported(
        node(
          join(ROOT, 'node_modules/vitest/vitest.mjs'),
          'run',
          '--no-isolate',
          '--maxWorkers=1',
          '--reporter=json',
          '--outputFile=report.json',
          ...files,
        ),
      ),
    jest: (files) =>
      reported(
        node(
          '--experimental-vm-modules',
          join(PROJECT, 'node_modules/jest/bin/jest.js'),
          '--config={"transform":{}}',
          '--runInBand',
          '--json',
          '--outputFile=report.json',
          ...files,
        ),
      ),
  };

  return {
    folder,
    write: (name, text) => writeFile(join(folder, name), text),
    /** Writes test files, given by name, and gives the result of each. */
    async run(runner: keyof typeof runners, tests: Record<string, string>): Promise<Results> {
      await rm(join(folder, 'report.json'), { force: true });
      for (const [name, code] of Object.entries(tests)) await writeFile(join(folder, name), code);
      return runners[runner](Object.keys(tests));
    },
    remove: () => rm(folder, { recursive: true, force: true }),
  };
}

/** Changes the first `from` in the declaration of `epic`. */
export function mutate(source: string, epic: string, [from, to]: string[]): string {
  const start = source.search(new RegExp(`(const|var) ${epic}\\b`));
  const at = source.indexOf(from, start);
  const nextEpic = source.indexOf('Epic = ', source.indexOf(' = ', start));
  if (start < 0 || at < 0 || (nextEpic >= 0 && at > nextEpic)) throw new Error(`${epic} has no ${from}`);
  return source.slice(0, at) + to + source.slice(at + from.length);
}

export function expectAllToPass(results: Results, tests: Record<string, string>) {
  for (const [name, code] of Object.entries(tests)) {
    expect.soft(results[name].status, `${name}: ${results[name].error}\n${code}`).toBe('passed');
    expect.soft(code, name).not.toMatch(/INCOMPLETE|from 'epicscope/);
  }
}

/** The mutants that no assertion caught. One that only fails to load, or crashes, proves nothing. */
export function survivors(results: Results) {
  return Object.entries(results).filter(
    ([, { error = '' }]) => !/deep-equal/.test(error) || /ReferenceError/.test(error),
  );
}
