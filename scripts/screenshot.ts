// Takes the pictures of the README and of the walk-through, from the demo in the real DevTools.
import { mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parseArgs } from 'node:util';
import { startDemo } from '../demo/server';
import { launchWithExtension } from '../e2e/browsers/launch';
import { walkThrough } from '../e2e/demo/walkthrough';
import { clickText, expectText, INSPECTOR, selectAction } from '../e2e/devtools/panel';
import { replaceSearch } from '../e2e/devtools/replaced-search';

const { values: options } = parseArgs({
  options: {
    firefox: { type: 'boolean' },
    dark: { type: 'boolean' },
    out: { type: 'string', default: 'docs' },
  },
});

const demo = await startDemo();
const browser = await launchWithExtension(options.firefox ? 'firefox' : 'chromium', { pixelRatio: 2 });
try {
  const tab = await browser.openTab(`${demo.url}?latency=1500`);
  const devtools = await tab.openDevTools();
  const { panel } = devtools;
  const picture = async (name: string): Promise<void> => {
    const path = join(options.out, `${name}.png`);
    mkdirSync(dirname(path), { recursive: true });
    await devtools.screenshot(path);
    console.log(`Wrote ${path}`);
  };

  await expectText(panel).toContain('idle epics');
  if (options.dark) await devtools.setTheme('dark');
  await replaceSearch(tab, panel);
  await selectAction(panel, 'search/succeeded');
  await clickText(panel, 'button', 'Isolate this story');
  await expectText(panel, INSPECTOR).toContain('debounceTime(300)');
  await expectText(panel, '.es-caption').toMatch(/q=r · aborted.*q=rx · 200/s);
  await picture('screenshot');

  await walkThrough({
    panel,
    visit: (parameters) => tab.goto(`${demo.url}?${parameters}`),
    picture: (name) => picture(`walkthrough/${name}`),
  });
} finally {
  await browser.close();
  await demo.close();
}
