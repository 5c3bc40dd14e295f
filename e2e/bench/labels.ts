// How soon the real panel labels a large app, and how long the page is held up meanwhile. Takes `--firefox`.
import { setTimeout as pause } from 'node:timers/promises';
import { expect } from '@playwright/test';
import type { Surface } from '../browsers/extension-browser';
import { launchWithExtension } from '../browsers/launch';
import { IS_PLANTED, ms, printFigures, spin } from './figures';
import { BUSY_MODULES, EPICS_IN_A_MODULE, MODULES, serveLabelsApp } from './labels-app';

const ROUNDS = 5;
/** DevTools begins by reading every script and its map. That is no work of ours, and it does not say when it is done. */
const DEVTOOLS_START_MS = 3000;
const PATIENCE = { timeout: 120_000, intervals: [100] };
const SLOW_FETCH = `const { open } = XMLHttpRequest.prototype;
  XMLHttpRequest.prototype.open = function (method, url) { (${String(spin)})(100); fetch(url); open.call(this, method, url); };`;

/**
 * Gives the time at which the page had made its store. From then on, `longestTask` is the longest wait of a
 * task that asks to run every millisecond, ahead of all others. That is never less than the longest task.
 */
function startStore(): Promise<number> {
  const page = window as any;
  return new Promise((resolve) =>
    setTimeout(async () => {
      page.start();
      resolve(Date.now());
      page.longestTask = 0;
      for (;;) {
        const asked = performance.now();
        await page.scheduler.postTask(() => {}, { priority: 'user-blocking', delay: 1 });
        page.longestTask = Math.max(page.longestTask, performance.now() - asked);
      }
    }),
  );
}

/** Gives the time of the first frame in which the timeline has this text, and a label on every operator in view. */
function labelledAt(panel: Surface, wanted: string): Promise<number> {
  return panel.evaluate(async (text) => {
    for (const deadline = Date.now() + 60_000; Date.now() < deadline;) {
      await new Promise(requestAnimationFrame);
      const rows = document.querySelectorAll('.es-lane[data-kind="operator"] .es-lane-label');
      const labels = [...rows].map(({ textContent }) => textContent);
      if (labels.includes(text) && labels.every((label) => !/^(operator|≈)/.test(label))) return Date.now();
    }
    throw new Error(`The timeline never showed ${text}, or left an operator with no label.`);
  }, wanted);
}

const browserName = process.argv.includes('--firefox') ? 'firefox' : 'chromium';
const browser = await launchWithExtension(browserName);
const app = await serveLabelsApp(IS_PLANTED ? SLOW_FETCH : '');

async function measure() {
  const tab = await browser.openTab(app.url);
  await expect.poll(() => tab.evaluate(() => 'start' in window), PATIENCE).toBe(true);
  const devtools = await tab.openDevTools();
  const { panel } = devtools;
  await expect.poll(() => panel.evaluate(() => document.body.innerText), PATIENCE).toContain('inspectEpics');
  await pause(DEVTOOLS_START_MS);

  app.fetched.length = 0;
  const started = await tab.evaluate(startStore);
  const firstScreen = (await labelledAt(panel, `filter(load${BUSY_MODULES.at(-1)}Item0.match)`)) - started;
  // The places that dispatch are labelled last, and the only one is in this module.
  await expect.poll(() => app.fetched, PATIENCE).toContain('/main.ts');
  const all = Date.now() - started;
  const longestTask = await tab.evaluate(() => (window as any).longestTask as number);
  await devtools.close();
  await tab.close();
  return { firstScreen, all, longestTask, fetches: app.fetched.length };
}

try {
  const rounds: Awaited<ReturnType<typeof measure>>[] = [];
  for (let round = 0; round < ROUNDS; round++) rounds.push(await measure());
  const sorted = (figure: keyof (typeof rounds)[0]) =>
    rounds.map((it) => it[figure]).toSorted((a, b) => a - b);
  const summary = (figure: keyof (typeof rounds)[0]) =>
    `${ms(sorted(figure)[ROUNDS >> 1])} (at worst ${ms(sorted(figure).at(-1)!)})`;
  printFigures(
    `Labels for ${MODULES * EPICS_IN_A_MODULE} epics in ${MODULES} modules under Vite, one of 10 MB (${browserName}, median of ${ROUNDS})`,
    'each fetch holds the page for 100 ms, and is made twice',
    {
      'Labels on the first screen': summary('firstScreen'),
      'Labels on every epic': summary('all'),
      'Longest task in the page': summary('longestTask'),
      'Fetches by the page': String(sorted('fetches').at(-1)),
    },
  );
} finally {
  await browser.close();
  await app.close();
}
