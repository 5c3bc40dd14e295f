import { expect } from '@playwright/test';
import { cpus } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Tab } from '../../browsers/extension-browser';
import type { BrowserName } from '../../browsers/find-browser';
import { buildExtensionFor, launchWithExtension } from '../../browsers/launch';
import { launchUndrivenChromium } from '../../browsers/undriven-chromium';
import { actionCount, expectText, NOTICES, storeNames, textsOf } from '../../devtools/panel';
import type { Job, Result, Runner } from './job';
import { serveJob, type JobPage } from './job-page';

const MEMORY_FLAGS = ['--js-flags=--expose-gc', '--enable-precise-memory-info'];
const QUIET_TIMEOUT = 5000;
const extensions: Partial<Record<BrowserName, string>> = {};

const extensionFor = (name: BrowserName) => (extensions[name] ??= buildExtensionFor(name));

/** With the extension, and nothing attached to the page. The page times itself. */
export async function withDevToolsClosed(name: BrowserName): Promise<Runner> {
  // Playwright attaches V8's inspector, which makes every stack dearer. Marionette attaches no debugger.
  const browser =
    name === 'chromium'
      ? await launchUndrivenChromium(extensionFor(name), MEMORY_FLAGS)
      : await launchWithExtension(name, { folder: extensionFor(name) });
  return inTabs(browser, async (page) => {
    await untilQuiet();
    return page.run();
  });
}

/**
 * With the Epics tab showing, for a plain store too. The time is that of the page's main thread on a processor,
 * from before the first action until the panel has the last: the package's work, and the content script's.
 */
export async function withPanelOpen(name: BrowserName): Promise<Runner> {
  const browser = await launchWithExtension(name, { folder: extensionFor(name) });
  return inTabs(browser, async (page, tab: Tab, job) => {
    const isRecorded = job.tool !== 'plain';
    const { panel } = await tab.openDevTools();
    if (isRecorded) await expect.poll(() => storeNames(panel), { timeout: 30_000 }).toHaveLength(1);
    else await expectText(panel).toContain('No inspected store');
    const processorTime = await tab.mainThreadClock();
    await untilQuiet();

    const start = await processorTime();
    const result = await page.run();
    if (isRecorded) await expect.poll(() => actionCount(panel), { timeout: 60_000 }).toBe(result.actionCount);
    const time = (await processorTime()) - start;
    expect(await textsOf(panel, NOTICES)).toEqual([]);
    return { ...result, time };
  });
}

function inTabs<T extends Pick<Tab, 'close'>>(
  browser: { openTab(url: string): Promise<T>; close(): Promise<void> },
  measure: (page: JobPage, tab: T, job: Job) => Promise<Result>,
): Runner {
  return {
    async run(job) {
      const page = await serveJob(job);
      try {
        const tab = await browser.openTab(page.url);
        const result = await measure(page, tab, job);
        await tab.close();
        return result;
      } finally {
        page.close();
      }
    },
    close: () => browser.close(),
  };
}

/** A browser, a tab and DevTools all go on working for a while after they have opened. */
async function untilQuiet(): Promise<void> {
  const SAMPLE = 400;
  const busyTime = () => cpus().reduce((sum, { times }) => sum + times.user + times.nice + times.sys, 0);
  for (let waited = 0; waited < QUIET_TIMEOUT; waited += SAMPLE) {
    const before = busyTime();
    await sleep(SAMPLE);
    if (busyTime() - before < SAMPLE / 4) return;
  }
}
