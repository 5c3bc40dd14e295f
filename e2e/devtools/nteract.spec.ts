import { bundleNteract } from '../browsers/nteract-bundle';
import { expect, test } from './fixtures';
import { expectText, textsOf } from './panel';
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
  // The auto-save epic restarts its timer on every state, so it has cancellations too.
  const firstCancellation = async () => {
    const rows = await textsOf(panel, '.es-lane');
    const fetching = rows.findIndex((row) => row.startsWith('fetchContentEpic'));
    return rows.slice(fetching).find((row) => row.includes('cancelled by'));
  };
  await expect.poll(firstCancellation).toMatch(/cancelled by switchMap on CORE\/FETCH_CONTENT .*second/);
  expect(await windowMessages()).toBe(0);
});
