// Takes the README's picture from the real DevTools: the demo, with a cancelled search and its result selected.
import { parseArgs } from 'node:util';
import { startDemo } from '../demo/server';
import { launchWithExtension } from '../e2e/browsers/launch';
import { expectText, INSPECTOR, selectAction } from '../e2e/devtools/panel';
import { replaceSearch } from '../e2e/devtools/replaced-search';

const { values: options } = parseArgs({
  options: { firefox: { type: 'boolean' }, dark: { type: 'boolean' }, out: { type: 'string' } },
});
const path = options.out ?? 'docs/screenshot.png';

const demo = await startDemo();
const browser = await launchWithExtension(options.firefox ? 'firefox' : 'chromium', { pixelRatio: 2 });
try {
  const tab = await browser.openTab(`${demo.url}?latency=1500`);
  const devtools = await tab.openDevTools();
  if (options.dark) await devtools.setTheme('dark');
  await replaceSearch(tab, devtools.panel);
  await selectAction(devtools.panel, 'search/succeeded');
  await expectText(devtools.panel, INSPECTOR).toContain('debounceTime(300)');
  await devtools.screenshot(path);
  console.log(`Wrote ${path}`);
} finally {
  await browser.close();
  await demo.close();
}
