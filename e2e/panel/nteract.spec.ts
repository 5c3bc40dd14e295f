import { bundleNteract } from '../browsers/nteract-bundle';
import { expect, test } from './harness';

test("the panel shows nteract's first fetch cancelled by the second", async ({ page, panel }) => {
  for (const [path, body] of Object.entries(await bundleNteract())) {
    await page.route(`**${path}`, (route) => route.fulfill({ body }));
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
  const fetching = panel.row('ofType(actions.FETCH_CONTENT)');
  await expect(fetching).toBeVisible();
  // The auto-save epic restarts its timer on every state, so it has cancellations too.
  await expect(fetching.locator('~ .es-lane .es-caption[data-kind=cancellation]').first()).toHaveText(
    /^cancelled by switchMap on CORE\/FETCH_CONTENT .*second\.ipynb/,
  );
});
