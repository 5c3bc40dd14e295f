import { execFileSync } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { build } from 'esbuild';
import { chromiumOptions } from '../browsers/chromium-options';
import { serve } from '../browsers/serve';
import { installFixture } from '../fixtures/install';

export interface Measurement {
  startUp: number;
  run: number;
  report: number;
  retained: number;
}

export type Runner = (tool: string, workload: string, actions?: number) => Promise<Measurement>;

export const LIBRARY = join(import.meta.dirname, '../../dist/lib');
const fixture = await installFixture('peers');
const bundles = new Map<string, Promise<string>>();

/** What rxjs-insights' bundler plugins do: the app's `rxjs` becomes its own, which wraps the real one. */
const insights = {
  name: 'rxjs-insights',
  setup(bundler) {
    const resolve = (path, kind) =>
      bundler.resolve(path, { resolveDir: fixture, kind, pluginData: 'resolved' });
    bundler.onResolve({ filter: /^rxjs(\/operators)?$/ }, ({ path, kind, pluginData }) =>
      pluginData ? undefined : resolve(`@rxjs-insights/rxjs7/${path}`, kind),
    );
    bundler.onResolve({ filter: /^@rxjs-insights\/(rxjs|install)-module/ }, ({ path, kind }) =>
      resolve(
        path.includes('install')
          ? '@rxjs-insights/rxjs7'
          : path.replace('@rxjs-insights/rxjs-module', 'rxjs'),
        kind,
      ),
    );
  },
};

function bundle(tool: string, platform: 'node' | 'browser'): Promise<string> {
  const outfile = join(fixture, 'node_modules', '.bundles', `${tool}-${platform}.cjs`);
  const contents = `import * as tool from './tools/${tool}.js'; import { measure } from './workloads.js';
    globalThis.measure = (...args) => measure(tool, ...args);`;
  const make = async () => {
    await build({
      stdin: { contents, resolveDir: fixture },
      bundle: true,
      platform,
      outfile,
      logLevel: 'error',
      // The project's own tsconfig would lead `epicscope` to the source.
      tsconfigRaw: '{}',
      define: { 'process.env.NODE_ENV': '"development"' },
      alias: { 'epicscope/recorder': join(LIBRARY, 'recorder.js'), epicscope: join(LIBRARY, 'index.js') },
      plugins: tool === 'rxjs-insights' ? [insights] : [],
    });
    return outfile;
  };
  if (!bundles.has(outfile)) bundles.set(outfile, make());
  return bundles.get(outfile)!;
}

export const inNode: Runner = async (tool, workload, actions = 0) => {
  const script = `require(${JSON.stringify(await bundle(tool, 'node'))});
    const heap = async () => { await new Promise(setImmediate); gc(); const { heapUsed, arrayBuffers } = process.memoryUsage(); return heapUsed + arrayBuffers; };
    measure(${JSON.stringify(workload)}, ${actions}, heap).then((result) => { console.log(JSON.stringify(result)); process.exit(); });`;
  const output = execFileSync(process.execPath, [
    '--expose-gc',
    '--max-old-space-size=4096',
    '--input-type=commonjs',
    '-e',
    script,
  ]);
  return JSON.parse(String(output).trim().split('\n').at(-1)!);
};

export const inChromium: Runner = async (tool, workload, actions = 0) => {
  const files = {
    '/': '<script src="/app.js"></script>',
    '/app.js': await readFile(await bundle(tool, 'browser'), 'utf8'),
  };
  const server = await serve(files);
  const options = chromiumOptions();
  const browser = await chromium.launch({
    ...options,
    args: [...options.args, '--js-flags=--expose-gc', '--enable-precise-memory-info'],
  });
  try {
    const page = await browser.newPage();
    await page.goto(server.url);
    return await page.evaluate(`measure(${JSON.stringify(workload)}, ${actions}, async () => {
      await new Promise((resolve) => setTimeout(resolve));
      gc();
      return performance.memory.usedJSHeapSize;
    })`);
  } finally {
    await browser.close();
    await server.close();
  }
};
