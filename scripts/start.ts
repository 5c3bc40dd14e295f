// Serves the demo, and shows it in a browser with the extension loaded and DevTools open where it can.
import { parseArgs } from 'node:util';
import { startDemo } from '../demo/server';
import { BROWSER_NAMES, findBrowser, type BrowserName } from '../e2e/browsers/find-browser';
import { launchWithExtension } from '../e2e/browsers/launch';

const { values: options } = parseArgs({ options: { browser: { type: 'string' }, port: { type: 'string' } } });
const wanted = BROWSER_NAMES.filter((name) => (options.browser ?? name) === name);
if (wanted.length === 0 && options.browser !== 'none') {
  console.error(`--browser takes chromium, firefox or none, not ${options.browser}.`);
  process.exit(2);
}

await import('./build');
const demo = await startDemo({ port: Number(options.port ?? 0), watch: true });
console.log(`\nThe demo, for a browser with the extension:  ${demo.url}`);
console.log(`The demo with the panel in the page:          ${new URL('?panel=embedded', demo.url).href}\n`);
// Exiting runs the handlers that close the browser and delete its profile.
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => process.exit());

try {
  if (wanted.length > 0) await showInBrowser(wanted);
} catch (error) {
  console.log(`No browser was opened: ${(error as Error).message.split('\n')[0]}`);
  console.log('Open the second address in any browser.');
}
console.log('Press Ctrl+C to stop.');

async function showInBrowser(names: BrowserName[]): Promise<void> {
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY) {
    throw new Error('there is no display.');
  }
  const name = names.find(findBrowser);
  if (!name) throw new Error(`cannot find ${names.join(' or ')}.`);
  const browser = await launchWithExtension(name, { interactive: true });
  await (await browser.openTab(demo.url)).openDevTools();
  console.log(`Opened ${name}, with DevTools at the Epics tab.`);
  void browser.closed.then(() => process.exit());
}
