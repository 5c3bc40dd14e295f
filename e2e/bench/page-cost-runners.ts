import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium, expect } from '@playwright/test';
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
    // Its Node build names a file that it does not ship.
    bundler.onResolve({ filter: /mappings\.wasm$/ }, () => ({
      path: join(fixture, 'node_modules/source-map/lib/mappings.wasm'),
    }));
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
      loader: { '.wasm': 'dataurl' },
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
  const output = execFileSync(
    process.execPath,
    ['--expose-gc', '--max-old-space-size=4096', '--input-type=commonjs', '-e', script],
    { stdio: 'pipe', maxBuffer: 1 << 28 },
  );
  return JSON.parse(String(output).trim().split('\n').at(-1)!);
};

/** Starts a browser on a page, and gives the function that closes it. */
type Opener = (url: string, flags: string[]) => Promise<() => Promise<unknown>>;

/** The page reports by asking for an address, so that the browser needs no driver. */
function inBrowser(open: Opener): Runner {
  return async (tool, workload, actions = 0) => {
    const page = `<script src="/app.js"></script><script>
      const heap = () => new Promise((resolve) => setTimeout(() => (gc(), resolve(performance.memory.usedJSHeapSize)), 1000));
      measure(${JSON.stringify(workload)}, ${actions}, heap).then((result) => fetch('/result/' + btoa(JSON.stringify(result))));
    </script>`;
    const server = await serve({
      '/': page,
      '/app.js': await readFile(await bundle(tool, 'browser'), 'utf8'),
    });
    const close = await open(server.url, [
      ...chromiumOptions().args,
      '--js-flags=--expose-gc',
      '--enable-precise-memory-info',
    ]);
    try {
      const result = () => server.requests.find((path) => path.startsWith('/result/'));
      await expect.poll(result, { timeout: 120_000, intervals: [200] }).toBeDefined();
      return JSON.parse(atob(result()!.slice('/result/'.length)));
    } finally {
      await close();
      await server.close();
    }
  };
}

export const inChromium = inBrowser(async (url, flags) => {
  const { executablePath, chromiumSandbox } = chromiumOptions();
  const profile = await mkdtemp(join(tmpdir(), 'epicscope-bench-'));
  const quiet = [
    '--headless',
    '--no-first-run',
    '--disable-background-networking',
    '--disable-component-update',
  ];
  const args = [
    ...flags,
    ...quiet,
    ...(chromiumSandbox ? [] : ['--no-sandbox']),
    `--user-data-dir=${profile}`,
    url,
  ];
  const browser = spawn(executablePath!, args, { stdio: 'ignore' });
  return async () => {
    browser.kill();
    await once(browser, 'exit');
    await rm(profile, { recursive: true, force: true, maxRetries: 10 });
  };
});

/** Playwright attaches V8's inspector, as an open DevTools does. V8 then captures every stack in full. */
export const inInspectedChromium = inBrowser(async (url, args) => {
  const browser = await chromium.launch({ ...chromiumOptions(), args });
  await (await browser.newPage()).goto(url);
  return () => browser.close();
});
