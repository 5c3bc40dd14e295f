import { build, type Plugin } from 'esbuild';
import { join } from 'node:path';
import { ROOT } from '../../scripts/tools';
import { installFixture } from '../fixtures/install';

/** nteract leaves these to its bundler. Opening a notebook needs only the folder to start a kernel in. */
const withoutNodeModules: Plugin = {
  name: 'without-node-modules',
  setup(bundler) {
    bundler.onResolve({ filter: /^(crypto|fs|path|querystring)$/ }, ({ path }) => ({
      path,
      namespace: 'node',
    }));
    bundler.onLoad({ filter: /./, namespace: 'node' }, () => ({
      contents: "exports.dirname = exports.resolve = () => '.';",
    }));
  },
};

/** `/nteract.js` and its source map. The script sets `nteract` to `{ createNotebookApp, inspectEpics }`. */
export async function bundleNteract(): Promise<Record<string, string>> {
  const { outputFiles } = await build({
    stdin: {
      contents: `export { createNotebookApp } from './notebook-app.cjs'; export { inspectEpics } from 'epicscope';`,
      resolveDir: await installFixture('nteract'),
    },
    alias: { epicscope: join(ROOT, 'instrumentation/index.ts') },
    bundle: true,
    globalName: 'nteract',
    sourcemap: true,
    outfile: '/nteract.js',
    write: false,
    define: { global: 'window', 'process.env.NODE_ENV': '"production"' },
    plugins: [withoutNodeModules],
  });
  const [map, script] = outputFiles.map(({ text }) => text);
  return { '/nteract.js': script!, '/nteract.js.map': map! };
}
