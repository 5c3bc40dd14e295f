import { build, type ImportKind, type Plugin } from 'esbuild';
import { join } from 'node:path';
import { installFixture } from '../../fixtures/install';
import type { Tool } from './job';
import { LIBRARY } from './settings';

const fixture = await installFixture('peers');
const bundles = new Map<string, Promise<string>>();

/** What rxjs-insights' bundler plugins do: the app's `rxjs` becomes its own, which wraps the real one. */
const insights: Plugin = {
  name: 'rxjs-insights',
  setup(bundler) {
    const resolve = (path: string, kind: ImportKind) =>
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

/** The path of a script that defines `runJob` for the tool. Its source map is beside it. */
export function bundle(tool: Tool, platform: 'node' | 'browser'): Promise<string> {
  const outfile = join(fixture, 'node_modules/.bundles', `${tool}-${platform}`, 'app.js');
  if (!bundles.has(outfile)) bundles.set(outfile, write(tool, platform, outfile));
  return bundles.get(outfile)!;
}

async function write(tool: Tool, platform: 'node' | 'browser', outfile: string): Promise<string> {
  const contents = `import * as tool from './tools/${tool}.js'; import { run } from './measures.js';
    globalThis.runJob = (job, host) => run(tool, job, host);`;
  await build({
    stdin: { contents, resolveDir: fixture },
    bundle: true,
    platform,
    outfile,
    sourcemap: true,
    logLevel: 'error',
    loader: { '.wasm': 'dataurl' },
    // The project's own tsconfig would lead `epicscope` to the source.
    tsconfigRaw: '{}',
    define: { 'process.env.NODE_ENV': '"development"' },
    alias: { 'epicscope/recorder': join(LIBRARY, 'recorder.js'), epicscope: join(LIBRARY, 'index.js') },
    plugins: tool === 'rxjs-insights' ? [insights] : [],
  });
  return outfile;
}
