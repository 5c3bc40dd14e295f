import type { Page } from '@playwright/test';
import { pairs } from 'd3-array';
import { busyTime, traceMainThread } from './main-thread';

/** Gives a page of the panel's harness the methods of panel-page.js. */
export async function addBench(page: Page): Promise<void> {
  await page.addScriptTag({ path: `${import.meta.dirname}/panel-page.js` });
}

export const inPage = (page: Page, method: string, ...args: unknown[]) =>
  page.evaluate(([name, list]) => (window as any).bench[name](...list), [method, args] as const);

/** For each key, the milliseconds that the main thread is busy until its picture is drawn. Waiting does not count. */
export async function workForKeys(page: Page, keys: string) {
  const { tasks, marks } = await traceMainThread(page, () => inPage(page, 'pressKeys', keys));
  return pairs(marks, (from, to) => busyTime(tasks, from, to));
}
