// Saves and opens a million events: in Node against one JSON.parse of the file, and then in the panel in Chromium.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { chromium } from '@playwright/test';
import { max, median } from 'd3-array';
import { largeRecording, read, write } from '../../recording/files/testing/sample';
import { chromiumOptions } from '../browsers/chromium-options';
import { serveHarness } from '../panel/harness-server';
import { IS_PLANTED, ms, printFigures, spin, times } from './figures';
import { traceMainThread } from './main-thread';
import { firstEvents, recordLoad, replay } from './panel-load';

const EVENTS = 1_000_000;
const ROUNDS = 3;
const PLANTED_MS = 300;
/** What is there only once the view is drawn in full. */
const CONTENT_OF_VIEWS = { Actions: 'tr:nth-child(20)', Flow: '.es-flow-node', Findings: '*' };
const SLOW_PAINT = `{
  const { resetTransform } = CanvasRenderingContext2D.prototype;
  CanvasRenderingContext2D.prototype.resetTransform = function () {
    if (this.canvas.closest('.es-lanes')) (${String(spin)})(${PLANTED_MS});
    resetTransform.call(this);
  };
}`;

function timed<T>(work: () => T): [result: T, time: number] {
  const start = performance.now();
  return [work(), performance.now() - start];
}

function timedAsPlanted<T>(work: () => T): [result: T, time: number] {
  return timed(() => (spin(IS_PLANTED ? PLANTED_MS : 0), work()));
}

const sample = await largeRecording(EVENTS);
const [text, saving] = timedAsPlanted(() => write(sample));
const bytes = Buffer.from(text);
const [, opening] = timedAsPlanted(() => read(bytes));
const [, parsing] = timed(() => JSON.parse(text));
const FILES = {
  '3 epics': bytes,
  '3 epics, gzipped': gzipSync(bytes),
  '500 epics': write(replay(firstEvents(recordLoad(EVENTS), EVENTS))),
};

const folder = mkdtempSync(join(tmpdir(), 'epicscope-files-'));
const server = await serveHarness();
const browser = await chromium.launch(chromiumOptions());

/** From the choice of the file until the timeline is drawn, and then a visit to each other view. */
async function openInPanel(path: string) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 600 } });
  if (IS_PLANTED) await page.addInitScript(SLOW_PAINT);
  await page.goto(`${server.url}?viewer`);
  const drawn = (selector: string) =>
    page.evaluate(async (wanted) => {
      while (!document.querySelector(wanted)) await new Promise(requestAnimationFrame);
      await new Promise(requestAnimationFrame);
      await new Promise(requestAnimationFrame);
    }, selector);
  await drawn('.es-toolbar');
  let total = 0;
  const { tasks } = await traceMainThread(page, async () => {
    const start = performance.now();
    await page.locator('input[type=file]').setInputFiles(path);
    await drawn('.es-lane[data-kind=epic]');
    total = performance.now() - start;
    for (const [view, content] of Object.entries(CONTENT_OF_VIEWS)) {
      await page.getByRole('tab', { name: view }).click();
      await drawn(`[role=tabpanel][aria-label=${view}] ${content}`);
    }
  });
  await page.close();
  return {
    total,
    longest: max(tasks, ({ duration }) => duration)!,
    busiest: max(tasks, ({ processorTime }) => processorTime)!,
  };
}

try {
  const figures: Record<string, string> = {
    'Saving in Node': `${times(saving / parsing)} one JSON.parse of the file (${ms(saving)})`,
    'Opening in Node': `${times(opening / parsing)} one JSON.parse of the file (${ms(opening)})`,
  };
  for (const [name, contents] of Object.entries(FILES)) {
    const path = join(folder, 'recording');
    writeFileSync(path, contents);
    const rounds: Awaited<ReturnType<typeof openInPanel>>[] = [];
    for (let round = 0; round < ROUNDS; round++) rounds.push(await openInPanel(path));
    figures[`Opening in the panel: ${name} (${(contents.length / 2 ** 20).toFixed(1)} MiB)`] =
      `${ms(median(rounds, ({ total }) => total)!)}, longest freeze ${ms(max(rounds, ({ longest }) => longest)!)} (${ms(max(rounds, ({ busiest }) => busiest)!)} of processor time)`;
  }
  printFigures(
    `Files of 1,000,000 events (Chromium ${browser.version()}, median time and worst freeze of ${ROUNDS})`,
    `${PLANTED_MS} ms in each run in Node, and in each paint of the timeline`,
    figures,
  );
} finally {
  await browser.close();
  server.close();
  rmSync(folder, { recursive: true });
}
