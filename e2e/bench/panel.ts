/** The panel under load, in Chromium. docs/panel.md has the method. Run with `npx tsx e2e/bench/panel.ts`. */
import { chromium, type Page } from '@playwright/test';
import { pairs, quantile } from 'd3-array';
import { chromiumOptions } from '../browsers/chromium-options';
import { serveHarness } from '../panel/harness-server';
import { countEvents, firstEvents, recordLoad, withoutValues, type Message } from './panel-load';

const SMALL = 10_000;
const LARGE = 1_000_000;
const OVERFULL = 2_410_000;
const LIVE_RATE = 20_000;
const LIVE_SECONDS = 5;
const LAPS = 3;
const MESSAGES_AT_ONCE = 200;

const all = recordLoad(OVERFULL);
const large = firstEvents(all, LARGE);
const live = firstEvents(all.slice(large.length), LIVE_RATE * LIVE_SECONDS);
const unseen = firstEvents(all.slice(large.length + live.length), LIVE_RATE);
const server = await serveHarness();
const browser = await chromium.launch(chromiumOptions());

const inPage = (page: Page, method: string, ...args: unknown[]) =>
  page.evaluate(([name, list]) => (window as any).bench[name](...list), [method, args] as const);

async function openPage(): Promise<Page> {
  const page = await browser.newPage({ viewport: { width: 1280, height: 600 } });
  await page.goto(server.url);
  await page.addScriptTag({ path: `${import.meta.dirname}/panel-page.js` });
  return page;
}

async function feed(page: Page, messages: Message[]): Promise<void> {
  for (let from = 0; from < messages.length; from += MESSAGES_AT_ONCE) {
    await inPage(page, 'feed', messages.slice(from, from + MESSAGES_AT_ONCE));
  }
}

async function measureFrames(page: Page) {
  await inPage(page, 'zoomAndPan', 1);
  const frames: { started: number; work: number }[] = await inPage(page, 'zoomAndPan', LAPS);
  await page.getByRole('button', { name: 'Show everything' }).click();
  await inPage(page, 'settle');
  return {
    frame: quantile(
      pairs(frames, (a, b) => b.started - a.started),
      0.95,
    )!,
    work: quantile(frames, 0.95, ({ work }) => work)!,
    elements: await page.locator('.epicscope *').count(),
  };
}

async function heldBytes(page: Page): Promise<number> {
  const session = await page.context().newCDPSession(page);
  await session.send('HeapProfiler.collectGarbage');
  await session.send('HeapProfiler.collectGarbage');
  const { usedSize, backingStorageSize } = await session.send('Runtime.getHeapUsage');
  return usedSize + backingStorageSize;
}

async function bytesAnEvent(): Promise<number> {
  const page = await openPage();
  const before = await heldBytes(page);
  await feed(page, withoutValues(large));
  const bytes = ((await heldBytes(page)) - before) / countEvents(large);
  await page.close();
  return bytes;
}

try {
  let page = await openPage();
  await feed(page, firstEvents(all, SMALL));
  const few = await measureFrames(page);
  await page.close();

  page = await openPage();
  await feed(page, large);
  const many = await measureFrames(page);
  await page.getByRole('tree', { name: 'Epics' }).press('l');
  const { lag, seconds, paints } = await inPage(page, 'feedLive', live, LIVE_RATE);
  await inPage(page, 'paintsDuring', 90);
  const idlePaints = await inPage(page, 'paintsDuring', 60);
  await page.evaluate(() => window.harness.setVisible(false));
  await inPage(page, 'settle');
  const hidden = await inPage(page, 'feedLive', unseen, LIVE_RATE);
  await page.evaluate(() => window.harness.setVisible(true));
  await feed(page, all.slice(large.length + live.length + unseen.length));
  const notice = await page.getByRole('note').filter({ hasText: 'dropped' }).innerText();
  const held = countEvents(all) - Number(notice.replace(/\D/g, ''));
  await page.close();

  const compare = (figure: keyof typeof few, unit: string, digits: number): string =>
    `${(many[figure] / few[figure]).toFixed(2)}× (${few[figure].toFixed(digits)} → ${many[figure].toFixed(digits)}${unit})`;
  const kept = countEvents(live) / seconds / LIVE_RATE;
  console.log(`The panel, with 500 epics, from 10,000 to 1,000,000 events (Chromium ${browser.version()})`);
  for (const [name, result, goal] of [
    ['p95 frame, zooming and panning', compare('frame', ' ms', 1), 'at most 2×'],
    ['p95 main-thread work in a frame', compare('work', ' ms', 1), 'under 16 ms'],
    ['DOM elements', compare('elements', '', 0), 'about 1×'],
    [
      'Pace at 20,000 events a second',
      `${kept.toFixed(2)}× (${lag.toFixed(0)} ms behind, ${paints} paints)`,
      'about 1×',
    ],
    ['Bytes an event, besides values', (await bytesAnEvent()).toFixed(1), 'at most 100'],
    ['Events kept when full', held.toLocaleString('en-US'), 'at least 2,000,000'],
    ['Paints while idle, and hidden', `${idlePaints} and ${hidden.paints}`, 'none'],
  ]) {
    console.log(`  ${name.padEnd(34)}${result.padEnd(38)}goal: ${goal}`);
  }
} finally {
  await browser.close();
  server.close();
}
