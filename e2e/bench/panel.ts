/** The panel under load, in Chromium. docs/panel.md has the method. */
import { chromium, type Page } from '@playwright/test';
import { max, median, quantile } from 'd3-array';
import { chromiumOptions } from '../browsers/chromium-options';
import { serveHarness } from '../panel/harness-server';
import { IS_PLANTED, ms, printFigures, times } from './figures';
import { traceMainThread } from './main-thread';
import { addBench, inPage, workForKeys } from './panel-driver';
import { countEvents, firstEvents, recordLoad, withoutValues, type Message } from './panel-load';

const SMALL = 10_000;
const LARGE = 1_000_000;
const OVERFULL = 2_410_000;
const LIVE_RATE = 20_000;
const LIVE_SECONDS = 5;
const LAPS = 3;
const ROUNDS = 3;
const ZOOM_STEPS = 24;
const MESSAGES_AT_ONCE = 200;
/** From the whole recording in to single marbles, along, and out again. */
const LAP = `0${'wa'.repeat(ZOOM_STEPS)}${'d'.repeat(12)}${'sd'.repeat(ZOOM_STEPS)}`;
/** Left out under PLANT=1, as if the panel had lost them. */
const LOST_MESSAGES = 100;
const PLANTED = {
  msAPaintForEachEvent: 10 / LARGE,
  msAnEventWhenLive: 0.06,
  msAStory: 100,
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

/** The median of each round's longest task, for something that the user does once and waits for. */
async function longestTask(
  page: Page,
  prepare: () => Promise<unknown>,
  act: () => Promise<unknown>,
): Promise<number> {
  const rounds: number[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    await prepare();
    await inPage(page, 'settle');
    const { tasks } = await traceMainThread(page, () => act().then(() => inPage(page, 'settle')));
    rounds.push(max(tasks, ({ duration }) => duration)!);
  }
  return median(rounds)!;
}

/** From the whole recording to a few marbles in one go, after which every row is replaced. */
function measureRelisting(page: Page): Promise<number> {
  return longestTask(
    page,
    () => inPage(page, 'pressKeys', '0'),
    async () => {
      await inPage(page, 'pressKeys', 'w'.repeat(ZOOM_STEPS));
      await page.locator('.es-lane[data-kind=inners]').first().waitFor();
    },
  );
}

/** Of the first action, since a story is read from its root to the end of the recording. */
async function measureStory(page: Page): Promise<number> {
  const tree = page.getByRole('tree', { name: 'Epics' });
  const chip = page.getByRole('button', { name: 'Story of' });
  for (const key of ['0', 'Home', 'ArrowRight']) await tree.press(key);
  const time = await longestTask(
    page,
    async () => (await chip.isVisible()) && chip.click(),
    () => tree.press('i').then(() => page.locator('.es-step-time').first().waitFor()),
  );
  await chip.click();
  await page.getByRole('button', { name: 'Close the inspector' }).click();
  return time;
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
  const relisting = await measureRelisting(page);
  const story = await measureStory(page);
  await page.getByRole('tree', { name: 'Epics' }).press('l');
  const { lag, seconds, paints } = await inPage(page, 'feedLive', live, LIVE_RATE);
  await inPage(page, 'paintsDuring', 90);
  const idlePaints = await inPage(page, 'paintsDuring', 60);
  await page.evaluate(() => window.harness.setVisible(false));
  await inPage(page, 'settle');
  const hidden = await inPage(page, 'feedLive', unseen, LIVE_RATE);
  await page.evaluate(() => window.harness.setVisible(true));
  const rest = all.slice(large.length + live.length + unseen.length);
  await feed(page, IS_PLANTED ? rest.toSpliced(-LOST_MESSAGES - 1, LOST_MESSAGES) : rest);
  const notice = await page.getByRole('note').filter({ hasText: 'dropped' }).innerText();
  const held = countEvents(all) - Number(notice.replace(/\D/g, ''));
  await page.close();

  const compare = (figure: keyof typeof few, unit: string, digits: number): string =>
    `${times(many[figure] / few[figure])} (${few[figure].toFixed(digits)} → ${many[figure].toFixed(digits)}${unit})`;
  printFigures(
    `The panel, with 500 epics, from 10,000 to 1,000,000 events (Chromium ${browser.version()})`,
    '10 ms a paint and 1,000 elements for each million events; 0.06 ms and 10 bytes an event; 100 ms a story; paints while idle or hidden; lost batches',
    {
      'Work in a frame, median': compare('median', ' ms', 1),
      'Work in a frame, p95': compare('p95', ' ms', 1),
      'Work in a frame, p95 of processor time': compare('processorP95', ' ms', 1),
      'Longest task after a zoom, at a million': ms(relisting, 1),
      'Longest task to isolate a story, at a million': ms(story, 1),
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
