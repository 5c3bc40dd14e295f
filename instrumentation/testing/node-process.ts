// For what can only be tried in a process of its own: flags, frozen built-ins, a full stack, garbage collection.
import { build } from 'esbuild';
import { execFile } from 'node:child_process';
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll } from 'vitest';
import { installFixture } from '../../e2e/fixtures/install';
import { ROOT } from '../../scripts/tools';

const folder = realpathSync(mkdtempSync(join(tmpdir(), 'epicscope-process-')));
const bundles = new Map<string, Promise<string>>();
let scripts = 0;
afterAll(() => rmSync(folder, { recursive: true }));

/** The path of a CommonJS bundle of one of the project's files. Each `copy` is a module of its own. */
export function bundleForNode(source: string, copy = 1): Promise<string> {
  const outfile = join(folder, 'node_modules/epicscope', `${source}.${copy}.cjs`);
  const options = { entryPoints: [join(ROOT, source)], bundle: true, platform: 'node', outfile } as const;
  if (!bundles.has(outfile))
    bundles.set(
      outfile,
      build({ ...options, target: 'es2022' }).then(() => outfile),
    );
  return bundles.get(outfile)!;
}

interface Setting {
  /** Whose packages `load` finds. */
  fixture?: string;
  flags?: string[];
  /** Runs with `load` before Epicscope is loaded. The scenario gets its result as `prepared`. */
  prepare?: (load) => unknown;
  input?: unknown;
  /** `inspect` returns its argument, and `report` nothing. */
  isPlain?: boolean;
}

/**
 * Gives what `scenario` returns in a new Node process. Only its text goes there, so it can use nothing but its
 * argument: `load`, `inspect`, `report` for the store inspected last, `startStore`, `prepared`, `input` and `warnings`.
 */
export async function runInNode(scenario: (tools) => unknown, setting: Setting = {}) {
  return JSON.parse(/^RESULT (.*)/m.exec(await outputInNode(scenario, setting))![1]);
}

/** The same, but gives all that the process printed. */
export async function outputInNode(
  scenario: (tools) => unknown,
  { fixture = 'surroundings', flags = [], prepare = () => {}, input = null, isPlain = false }: Setting,
): Promise<string> {
  const required = async (source) => `require(${JSON.stringify(await bundleForNode(source))})`;
  const script = join(folder, `scenario-${++scripts}.cjs`);
  writeFileSync(
    script,
    `const load = require('node:module').createRequire(${JSON.stringify(`${await installFixture(fixture)}/`)});
    const print = (text) => process.stdout.write(text + '\\n', () => process.exit());
    const prepared = (${prepare.toString()})(load);
    const warnings = [];
    globalThis.console = { ...console, warn: (text) => warnings.push(text), error() {} };
    const { inspectEpics } = ${await required('instrumentation/index.ts')};
    const { createRecorder } = ${await required('recording/recorder.ts')};
    const { startStore } = ${await required('instrumentation/testing/start-store.ts')};
    let recorder;
    const inspect = (target, options) =>
      ${isPlain} ? target : inspectEpics(target, { transport: (recorder = createRecorder()), ...options });
    const report = () => recorder?.report();
    const tools = { load, inspect, report, startStore, prepared, warnings, input: ${JSON.stringify(input)} };
    Promise.resolve((${scenario.toString()})(tools)).then((result) => print('RESULT ' + JSON.stringify(result ?? null)));`,
  );
  const { stdout } = await promisify(execFile)(process.execPath, [...flags, script], { maxBuffer: 2 ** 28 });
  return stdout;
}
