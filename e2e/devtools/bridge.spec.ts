import { build, type Plugin } from 'esbuild';
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Tab } from '../browsers/extension-browser';
import type { BrowserName } from '../browsers/find-browser';
import { launchWithExtension } from '../browsers/launch';
import { installFixture } from '../fixtures/install';
import { expect, test } from './fixtures';
import { actionCount, expectText, NOTICES, pickStore, storeNames, textsOf } from './panel';

const releasedTransport: Plugin = {
  name: 'released-transport',
  setup: (bundler) =>
    bundler.onResolve({ filter: /\/extension-transport$/ }, () => ({
      path: join(import.meta.dirname, 'released/transport.js'),
    })),
};

/** The listening app, with one copy of the package for each list of stores. */
async function listeningApp(copies: string[], plugins: Plugin[] = []): Promise<Record<string, string>> {
  const entryPoints = [join(import.meta.dirname, 'listening-app.ts')];
  const { outputFiles } = await build({ entryPoints, plugins, bundle: true, write: false });
  const zone = join(await installFixture('zone-js'), 'node_modules/zone.js/bundles/zone.umd.js');
  const scripts = copies.map((stores) => `<script src="/app.js" data-stores="${stores}"></script>`);
  return {
    '/': `<!doctype html><script src="/zone.js"></script>
      <script>warnings = []; console.warn = (text) => warnings.push(text)</script>${scripts.join('')}`,
    '/zone.js': readFileSync(zone, 'utf8'),
    '/app.js': outputFiles[0]!.text,
  };
}

const actionsOf = (tab: Tab, store: string) => tab.evaluate((name) => window.stores[name]!.getState(), store);

/** Posts a message of the app's own. Once it has arrived, so has any that was posted before it. */
function postOwnMessage(tab: Tab, type: string) {
  return tab.evaluate(
    (text) =>
      new Promise<void>((resolve) => {
        addEventListener('message', ({ data }) => data === text && resolve());
        postMessage(text, '*');
      }),
    JSON.stringify({ type }),
  );
}

test('an app that listens to its window hears nothing, and its zone runs nothing', async ({
  openTab,
  servePings,
}) => {
  const tab = await openTab((await servePings(await listeningApp(['parsing echo', 'echo-copy']))).url);
  const zoneTasks = () => tab.evaluate(() => window.zoneTasks);
  await postOwnMessage(tab, 'closed');
  const tasksBefore = await zoneTasks();

  const { panel } = await tab.openDevTools();
  await expect.poll(async () => (await storeNames(panel)).sort()).toEqual(['echo', 'echo-copy', 'parsing']);
  await expect.poll(() => actionCount(panel)).toBe(1);
  expect(await zoneTasks()).toBe(tasksBefore);

  await postOwnMessage(tab, 'open');
  for (const store of ['parsing', 'echo', 'echo-copy']) {
    await pickStore(panel, store);
    await expect.poll(() => actionCount(panel)).toBe(2);
  }
  expect(await actionsOf(tab, 'parsing')).toEqual(['closed', 'open']);
  expect(await actionsOf(tab, 'echo')).toEqual(['heard', 'heard']);
  expect(await tab.evaluate(() => window.heard)).toEqual(['{"type":"closed"}', '{"type":"open"}']);
  expect(await zoneTasks()).toBeGreaterThan(tasksBefore);
});

test('the released package still works, and the app hears nothing that it posts', async ({
  openTab,
  servePings,
}) => {
  const tab = await openTab((await servePings(await listeningApp(['echo'], [releasedTransport]))).url);
  const heard = () => tab.evaluate(() => window.heard.map((data) => data.epicscope ?? data));
  await postOwnMessage(tab, 'closed');
  expect(await heard()).toEqual(['{"type":"closed"}']);

  // The app does hear what the panel says, and answers each with an action. That must come to an end.
  const { panel } = await tab.openDevTools();
  async function actionsBehind() {
    const shown = await actionCount(panel);
    return (await actionsOf(tab, 'echo')).length - shown;
  }
  const acks = () => tab.evaluate(() => window.heard.filter((data) => /"ack"/.test(data.message)).length);
  await expect.poll(actionsBehind).toBe(0);
  expect(await acks()).toBe(0);

  // More batches than the package sends without an acknowledgement.
  await tab.evaluate(() => {
    const timer = setInterval(() => window.stores.echo!.dispatch({ type: 'tick' }), 10);
    addEventListener('stop-ticking', () => clearInterval(timer));
  });
  await expect.poll(acks).toBeGreaterThan(16);
  await tab.evaluate(() => dispatchEvent(new Event('stop-ticking')));
  await expect.poll(actionsBehind).toBe(0);
  expect(await textsOf(panel, NOTICES)).toEqual([]);
  expect(new Set(await heard())).toEqual(new Set(['{"type":"closed"}', 'to-page']));
});

test('under the released extension, the package leaves the app alone and says what to update', async ({
  browserName,
  extension,
  servePings,
}) => {
  const folder = test.info().outputPath('extension');
  cpSync(extension.folder, folder, { recursive: true });
  const [contentScript] = JSON.parse(readFileSync(join(folder, 'manifest.json'), 'utf8')).content_scripts[0]
    .js;
  cpSync(join(import.meta.dirname, 'released/content-script.js'), join(folder, contentScript));

  const released = await launchWithExtension(browserName as BrowserName, { folder });
  try {
    const tab = await released.openTab((await servePings(await listeningApp(['parsing echo']))).url);
    await postOwnMessage(tab, 'closed');
    expect(await tab.evaluate(() => window.heard)).toEqual(['{"type":"closed"}']);
    expect(await tab.evaluate(() => window.plainStores)).toEqual(['parsing', 'echo']);
    expect(await tab.evaluate(() => (window as any).warnings)).toEqual([
      expect.stringContaining('Update the extension.'),
    ]);

    const { panel } = await tab.openDevTools();
    await expectText(panel).toContain('No inspected store');
    // That extension greets the page through its window. Only a listener older than the store can hear it.
    await expect.poll(() => tab.evaluate(() => window.heard.length)).toBe(2);
    await postOwnMessage(tab, 'open');
    expect(await actionsOf(tab, 'parsing')).toEqual(['closed', 'open']);
    expect(await actionsOf(tab, 'echo')).toEqual(['heard', 'heard']);
  } finally {
    await released.close();
  }
});
