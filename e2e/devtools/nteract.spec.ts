import { build, type Plugin } from 'esbuild';
import { installFixture } from '../fixtures/install';
import { test } from './fixtures';
import { expectText } from './panel';
import { EPIC_ROWS } from './replaced-search';

const PAGE = `
  import { inspectEpics } from 'epicscope';
  import { createNotebookApp } from './notebook-app.cjs';
  const app = createNotebookApp(inspectEpics);
  app.open('first.ipynb');
  app.open('second.ipynb');`;

/** nteract leaves these to its bundler. Opening a notebook needs only the folder to start a kernel in. */
const withoutNodeModules: Plugin = {
  name: 'without-node-modules',
  setup(plugin) {
    plugin.onResolve({ filter: /^(crypto|path|querystring)$/ }, ({ path }) => ({ path, namespace: 'node' }));
    plugin.onLoad({ filter: /./, namespace: 'node' }, () => ({
      contents: "exports.dirname = exports.resolve = () => '.';",
    }));
  },
};

test('in nteract’s published epics, the second notebook cancels the fetch of the first', async ({
  openTab,
  servePings,
}) => {
  test.slow();
  const { outputFiles } = await build({
    stdin: { contents: PAGE, resolveDir: await installFixture('nteract') },
    alias: { epicscope: './instrumentation/index.ts' },
    define: { global: 'window' },
    plugins: [withoutNodeModules],
    bundle: true,
    write: false,
  });
  const server = await servePings({ '/app.js': outputFiles[0]!.text });
  const { panel } = await (await openTab(server.url)).openDevTools();

  await panel.type('input[aria-label="Search"]', 'fetchContentEpic');
  await expectText(panel, EPIC_ROWS).toMatch(/fetchContentEpic.* 1 cancelled/);
  await expectText(panel, '.es-caption[data-kind="cancellation"]').toMatch(
    /^cancelled by switchMap on CORE\/FETCH_CONTENT .*second/,
  );
});
