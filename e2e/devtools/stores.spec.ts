import type { Surface, Tab } from '../browsers/extension-browser';
import { expect, test } from './fixtures';
import {
  actionCount,
  clickText,
  expectPings,
  expectText,
  NOTICES,
  pickStore,
  shownStore,
  storeNames,
} from './panel';

function addFrame(tab: Tab, attributes: Record<string, string>) {
  return tab.evaluate((wanted) => {
    const iframe = document.body.appendChild(document.createElement('iframe'));
    for (const [name, value] of Object.entries(wanted)) iframe.setAttribute(name, value);
  }, attributes);
}

async function togglePreserveLog(panel: Surface) {
  await panel.click('button[aria-label="Settings"]');
  await clickText(panel, 'label', 'Preserve log');
  await panel.click('button[aria-label="Settings"]');
}

const PINGING_FRAME = { '/frame': '<script src="/app.js"></script><script>app.ping(4)</script>' };

test('with no store, shows the line to add, until one is made', async ({ openTab, servePings }) => {
  const tab = await openTab(`${(await servePings()).url}empty`);
  const { panel } = await tab.openDevTools();
  await expectText(panel).toMatch(/No inspected store.*inspectEpics\(createEpicMiddleware\(\)\)/);

  await tab.evaluate(() =>
    document.body.append(Object.assign(document.createElement('script'), { src: '/app.js' })),
  );
  await expect.poll(() => storeNames(panel)).toEqual(['pings']);
});

test('says so where the content script cannot run, until the tab goes where it can', async ({
  openTab,
  servePings,
}) => {
  const tab = await openTab(new URL('../../extension/icons/icon.svg', import.meta.url).href);
  const { panel } = await tab.openDevTools();
  await expectText(panel).toContain('Not connected to this page');

  await tab.goto(`${(await servePings()).url}empty`);
  await expectText(panel).toContain('No inspected store');
});

test('a reload starts a new recording', async ({ extension, openTab, servePings }) => {
  const tab = await openTab((await servePings()).url);
  const { panel } = await tab.openDevTools();
  await tab.evaluate(() => window.app.ping(5));
  await expectPings(extension, panel, 5);

  await tab.reload();
  await tab.evaluate(() => window.app.ping(2));
  await expectPings(extension, panel, 2);
  expect(await storeNames(panel)).toEqual(['pings']);
});

test('"Preserve log" keeps the recording from before a reload', async ({
  extension,
  openTab,
  servePings,
}) => {
  const tab = await openTab((await servePings()).url);
  const { panel } = await tab.openDevTools();
  await tab.evaluate(() => window.app.ping(5));
  await expectPings(extension, panel, 5);
  await togglePreserveLog(panel);

  await tab.reload();
  await tab.evaluate(() => window.app.ping(2));
  await expectPings(extension, panel, 2);
  await pickStore(panel, 'pings (earlier');
  await expect.poll(() => actionCount(panel)).toBe(10);
  await expectText(panel, NOTICES).toContain('from an earlier page load');

  // The setting outlives this test's DevTools.
  await togglePreserveLog(panel);
});

test('lists cross-origin, late and sandboxed iframes, and never switches by itself', async ({
  extension,
  openTab,
  servePings,
}) => {
  const [top, other] = [await servePings(), await servePings(PINGING_FRAME)];
  const place = other.url.replace('http://', '');
  const tab = await openTab(top.url);
  await addFrame(tab, { src: `${other.url}frame?name=early` });
  await tab.evaluate(() => window.app.ping(1));
  const { panel } = await tab.openDevTools();
  await expect.poll(() => storeNames(panel)).toHaveLength(2);
  const shownFirst = await shownStore(panel);

  await addFrame(tab, { src: `${other.url}frame?name=late` });
  await expect.poll(() => storeNames(panel)).toHaveLength(3);
  await addFrame(tab, { sandbox: 'allow-scripts', src: `${other.url}frame?name=sandboxed` });
  const framed = ['early', 'late', 'sandboxed'].map((name) => `${name} in ${place}frame`);
  await expect.poll(async () => (await storeNames(panel)).sort()).toEqual(['pings', ...framed].sort());
  expect(await shownStore(panel)).toBe(shownFirst);

  for (const name of ['pings', ...framed]) {
    await pickStore(panel, name);
    await expectPings(extension, panel, name === 'pings' ? 1 : 4);
  }
});

test('an iframe that is removed keeps its recording, and the page reads on', async ({
  extension,
  openTab,
  servePings,
}) => {
  const [top, other] = [await servePings(), await servePings(PINGING_FRAME)];
  const tab = await openTab(top.url);
  const { panel } = await tab.openDevTools();
  await addFrame(tab, { src: `${other.url}frame?name=framed` });
  await expect.poll(() => storeNames(panel)).toHaveLength(2);
  await pickStore(panel, 'framed');
  await expectPings(extension, panel, 4);

  await tab.evaluate(() => document.querySelector('iframe')!.remove());
  await expect.poll(() => shownStore(panel)).toMatch(/^framed .*\(disconnected\)$/);
  expect(await actionCount(panel)).toBe(8);

  await tab.evaluate(() => window.app.ping(3));
  await pickStore(panel, 'pings');
  await expectPings(extension, panel, 3);
});
