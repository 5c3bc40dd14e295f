import { build, type Plugin } from 'esbuild';
import { installFixture } from '../fixtures/install';
import { expect, test } from './harness';

/** nteract imports these for saving and for remote kernels, which this test does not use. */
const emptyBuiltins: Plugin = {
  name: 'empty-builtins',
  setup(bundler) {
    bundler.onResolve({ filter: /^(crypto|fs|path|querystring)$/ }, ({ path }) => ({
      path,
      namespace: 'empty',
    }));
    bundler.onLoad({ filter: /./, namespace: 'empty' }, () => ({ contents: '' }));
  },
};

test("the panel shows nteract's first fetch cancelled by the second", async ({ page, panel }) => {
  const { outputFiles } = await build({
    stdin: {
      contents:
        "export { createNotebookApp } from './notebook-app.cjs'; export { inspectEpics } from '../../../instrumentation';",
      resolveDir: await installFixture('nteract'),
    },
    bundle: true,
    globalName: 'nteract',
    sourcemap: true,
    outfile: '/nteract.js',
    write: false,
    define: { global: 'window', 'process.env.NODE_ENV': '"production"' },
    plugins: [emptyBuiltins],
  });
  for (const { path, text } of outputFiles) {
    await page.route(`**/${path.split(/[\\/]/).at(-1)}`, (route) => route.fulfill({ body: text }));
  }
  await page.addScriptTag({ url: '/nteract.js' });
  await page.evaluate(() => {
    const { nteract, harness } = window as any;
    const { transport } = harness.frame('top');
    const app = nteract.createNotebookApp((middleware) => nteract.inspectEpics(middleware, { transport }));
    app.open('first.ipynb');
    app.open('second.ipynb');
  });

  await page.getByRole('searchbox', { name: 'Search' }).fill('fetchContentEpic');
  await expect(panel.row('fetchContentEpic')).toContainText('2 runs · 1 cancelled');
  await expect(panel.row('ofType(actions.FETCH_CONTENT)')).toBeVisible();
  // The auto-save epic below it restarts its timer on every state, so it has cancellations too.
  await expect(page.locator('.es-caption[data-kind=cancellation]').first()).toHaveText(
    /^cancelled by switchMap on CORE\/FETCH_CONTENT .*second\.ipynb/,
  );
});
