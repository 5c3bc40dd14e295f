import type { Tab } from '../browsers/extension-browser';

/** Adds a `message` listener to the page, and gives a function that reads how often it has run. */
export async function countWindowMessages(tab: Tab): Promise<() => Promise<number>> {
  await tab.evaluate(() => {
    const counter = Object.assign(window, { windowMessages: 0 });
    addEventListener('message', () => counter.windowMessages++, { capture: true });
  });
  return () => tab.evaluate(() => (window as any).windowMessages);
}
