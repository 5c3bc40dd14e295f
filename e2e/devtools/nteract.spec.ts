import { bundleNteract } from '../browsers/nteract-bundle';
import { expect, test } from './fixtures';
import { expectText } from './panel';
import { EPIC_ROWS } from './replaced-search';
import { countWindowMessages } from './window-messages';

test('in nteract’s published epics, the second notebook cancels the fetch of the first', async ({
  openTab,
  servePings,
}) => {
  test.slow();
  const server = await servePings({ '/': '<script src="/nteract.js"></script>', ...(await bundleNteract()) });
  const tab = await openTab(server.url);
  const windowMessages = await countWindowMessages(tab);
  const { panel } = await tab.openDevTools();
  await tab.evaluate(() => {
    const { createNotebookApp, inspectEpics } = (window as any).nteract;
    const app = createNotebookApp(inspectEpics);
    app.open('first.ipynb');
    app.open('second.ipynb');
  });

  await panel.type('input[aria-label="Search"]', 'fetchContentEpic');
  await expectText(panel, EPIC_ROWS).toMatch(/fetchContentEpic.* 1 cancelled/);
  await expectText(panel, '.es-caption[data-kind="cancellation"]').toMatch(
    /^cancelled by switchMap on CORE\/FETCH_CONTENT .*second/,
  );
  expect(await windowMessages()).toBe(0);
});
