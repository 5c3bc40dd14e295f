import type { Surface } from '../browsers/extension-browser';
import { expect, test } from './fixtures';
import {
  actionCount,
  clickText,
  expectPings,
  expectText,
  saveRecording,
  selectAction,
  storeNames,
} from './panel';

const isDark = (panel: Surface) =>
  panel.evaluate(() => {
    const root = document.querySelector('.epicscope');
    return root && Number(/\d+/.exec(getComputedStyle(root).backgroundColor)) < 128;
  });

test('follows the theme of DevTools, at the start and as it changes', async ({ openTab, servePings }) => {
  const tab = await openTab((await servePings()).url);
  const first = await tab.openDevTools();
  await expect.poll(() => isDark(first.panel)).toBe(false);
  await first.setTheme('dark');
  await expect.poll(() => isDark(first.panel)).toBe(true);
  await first.close();

  const second = await tab.openDevTools();
  await expect.poll(() => isDark(second.panel)).toBe(true);
  await second.setTheme('light');
  await expect.poll(() => isDark(second.panel)).toBe(false);
});

test('behind another tab of DevTools, reads on but draws nothing', async ({
  extension,
  openTab,
  servePings,
}) => {
  const tab = await openTab((await servePings()).url);
  const devtools = await tab.openDevTools();
  await tab.evaluate(() => window.app.ping(1));
  await expect.poll(() => actionCount(devtools.panel)).toBe(2);

  await devtools.select('Console');
  const acks = () => tab.evaluate(() => window.app.messages['to-page'].filter((it) => it === 'ack').length);
  async function drawnOfThreePings() {
    const shown = await actionCount(devtools.panel);
    for (let round = 0; round < 3; round++) {
      const before = await acks();
      await tab.evaluate(() => window.app.ping(1));
      await expect.poll(acks).toBeGreaterThan(before);
    }
    return (await actionCount(devtools.panel)) - shown;
  }
  // Polled, since the panel hears that it is hidden a moment after the click.
  await expect.poll(drawnOfThreePings).toBe(0);

  await devtools.select('Epics');
  await expectPings(extension, devtools.panel, await tab.evaluate(() => window.app.sent));
});

test('the toolbar button opens a viewer, which shows a saved recording with no app', async ({
  extension,
  openTab,
  servePings,
}) => {
  const server = await servePings();
  const tab = await openTab(server.url);
  const { panel } = await tab.openDevTools();
  await tab.evaluate(() => window.app.ping(3));
  await expect.poll(() => actionCount(panel)).toBe(6);
  const saved = await saveRecording(extension, panel);
  await server.close();

  const viewer = await extension.clickToolbarButton();
  await expectText(viewer).toContain('Open a recording');
  await viewer.evaluate((text) => {
    const picker = document.querySelector<HTMLInputElement>('input[type="file"]')!;
    const chosen = new DataTransfer();
    chosen.items.add(new File([text], 'saved.json'));
    picker.files = chosen.files;
    picker.dispatchEvent(new Event('change', { bubbles: true }));
  }, saved);

  await expect.poll(() => storeNames(viewer)).toEqual(['saved.json']);
  await expect.poll(() => actionCount(viewer)).toBe(6);
  await expectText(viewer, '.es-lane').toMatch(/pingEpic.*filter\(.*map\(/s);
  await viewer.close();
});

test('copying works, though DevTools may deny a panel the clipboard API', async ({ openTab, servePings }) => {
  const tab = await openTab((await servePings()).url);
  const { panel } = await tab.openDevTools();
  await tab.evaluate(() => window.app.ping(1));
  await selectAction(panel, 'pong');
  await panel.click('button[aria-label="Export"]');
  await clickText(panel, 'dialog button', 'Copy as ASCII marbles');
  await expectText(panel, 'dialog output').toBe('Copied.');
});
