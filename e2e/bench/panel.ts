/** The panel under load, in Chromium. docs/panel.md has the method. */
import { chromium, type Page } from '@playwright/test';
import { quantile } from 'd3-array';
import { chromiumOptions } from '../browsers/chromium-options';
import { serveHarness } from '../panel/harness-server';
import { IS_PLANTED, printFigures, times } from './figures';
import { addBench, inPage, workForKeys } from './panel-driver';
import { countEvents, firstEvents, recordLoad, withoutValues, type Message } from './panel-load';

const SMALL = 10_000;
const LARGE = 1_000_000;
const OVERFULL = 2_410_000;
const LIVE_RATE = 20_000;
const LIVE_SECONDS = 5;
const LAPS = 3;
const MESSAGES_AT_ONCE = 200;
/** From the whole recording in to single marbles, along, and out again. */
const LAP = `0${'wa'.repeat(24)}${'d'.repeat(12)}${'sd'.repeat(24)}`;
const PLANTED = {
  msAPaintForEachEvent: 10 / LARGE,
  msAnEventWhenLive: 0.06,
  bytesAnEvent: 10,
  elementsAnEvent: 1 / 1000,
  repaints: true,
};

const all = recordLoad(OVERFULL);
const large = firstEvents(all, LARGE);
const live = firstEvents(all.slice(large.length), LIVE_RATE * LIVE_SECONDS);
const unseen = firstEvents(all.slice(large.length + live.length), LIVE_RATE);
const server = await serveHarness();
const browser = await chromium.launch(chromiumOptions());

async function openPage(): Promise<Page> {
  const page = await browser.newPage({ viewport: { width: 1280, height: 600 } });
  await page.goto(server.url);
  await addBench(page);
  if (IS_PLANTED) await inPage(page, 'plant', PLANTED);
  return page;
}

async function feed(page: Page, messages: Message[]): Promise<void> {
  for (let from = 0; from < messages.length; from += MESSAGES_AT_ONCE) {
    await inPage(page, 'feed', messages.slice(from, from + MESSAGES_AT_ONCE));
  }
}

async function measureFrames(page: Page) {
  await inPage(page, 'pressKeys', LAP);
  const work = await workForKeys(page, LAP.repeat(LAPS));
  await page.getByRole('button', { name: 'Show everything' }).click();
  await inPage(page, 'settle');
  return {
    median: quantile(work, 0.5, ({ duration }) => duration)!,
    p95: quantile(work, 0.95, ({ duration }) => duration)!,
    processorP95: quantile(work, 0.95, ({ processorTime }) => processorTime)!,
    elements: (await inPage(page, 'countElements')) as number,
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
    `${times(many[figure] / few[figure])} (${few[figure].toFixed(digits)} → ${many[figure].toFixed(digits)}${unit})`;
  printFigures(
    `The panel, with 500 epics, from 10,000 to 1,000,000 events (Chromium ${browser.version()})`,
    '10 ms a paint and 1,000 elements for each million events; 0.06 ms and 10 bytes an event; paints while idle',
    {
      'Work in a frame, median': compare('median', ' ms', 1),
      'Work in a frame, p95': compare('p95', ' ms', 1),
      'Work in a frame, p95 of processor time': compare('processorP95', ' ms', 1),
      'DOM elements': compare('elements', '', 0),
      'Time to show 20,000 events a second': `${times((seconds * LIVE_RATE) / countEvents(live))} real time (${lag.toFixed(0)} ms behind, ${paints} paints)`,
      'Bytes an event, besides values': (await bytesAnEvent()).toFixed(1),
      'Events kept when full': held.toLocaleString('en-US'),
      'Paints while idle, and hidden': `${idlePaints} and ${hidden.paints}`,
    },
  );
} finally {
  await browser.close();
  server.close();
}
