import type { Page } from '@playwright/test';

/** Ways into the inspector and the views beside the timeline. */
export function views(page: Page) {
  const inspector = page.getByRole('complementary', { name: 'Inspector' });
  const rows = page.locator('.es-log > tbody > tr');
  const logRow = (text) => rows.filter({ has: page.locator('.es-log-action', { hasText: text }) });
  return {
    inspector,
    title: inspector.getByRole('heading', { level: 2 }),
    summary: inspector.locator('.es-summary'),
    section: (name) => inspector.getByRole('group', { name, exact: true }),
    rows,
    logRow,
    /** Two clicks: the tab, and the newest action whose type or payload has this text. */
    inspectAction: async (text) => {
      await page.getByRole('tab', { name: 'Actions' }).click();
      await logRow(text).last().click();
    },
    node: (label) => page.locator('.es-flow-node').filter({ has: page.getByText(label, { exact: true }) }),
    findings: page.getByRole('tabpanel', { name: 'Findings' }).getByRole('listitem'),
    /** Keeps what the panel copies, since a headless browser has no clipboard to read. */
    watchClipboard: async () => {
      await page.evaluate(() =>
        addEventListener(
          'copy',
          (event) => ((window as any).copied = event.clipboardData!.getData('text/plain')),
        ),
      );
      return () => page.evaluate(() => (window as any).copied);
    },
  };
}
