import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { ROOT } from '../../scripts/tools';
import type { DevTools } from '../browsers/extension-browser';
import { installFixture } from '../fixtures/install';
import { expect, test } from './fixtures';
import { clickText, INSPECTOR } from './panel';

async function followLinkOf({ panel }: DevTools, operator: string) {
  await clickText(panel, '.es-lane[data-kind="operator"] .es-lane-label', operator);
  await panel.click(`${INSPECTOR} button.es-source`);
}

function lineOf(file: string, start: string) {
  const lines = readFileSync(join(ROOT, file), 'utf8').split('\n');
  const index = lines.findIndex((text) => text.trim().startsWith(start));
  return { url: expect.stringContaining(file.split('/').at(-1)!), line: index + 1, text: lines[index] };
}

async function bundleByWebpack(devtool: string): Promise<Record<string, string>> {
  const requireInFixture = createRequire(join(await installFixture('bundlers'), 'package.json'));
  const options = { transpileOnly: true, compilerOptions: { sourceMap: true } };
  const path = test.info().outputPath();
  await promisify(requireInFixture('webpack'))({
    mode: 'development',
    devtool,
    context: ROOT,
    entry: './e2e/devtools/ping-app.ts',
    resolve: { extensions: ['.ts', '.js'], alias: { epicscope: join(ROOT, 'instrumentation/index.ts') } },
    module: { rules: [{ test: /\.ts$/, loader: requireInFixture.resolve('ts-loader'), options }] },
    output: { path, filename: 'app.js' },
  });
  return Object.fromEntries(
    readdirSync(path).map((file) => [`/${file}`, readFileSync(join(path, file), 'utf8')]),
  );
}

const BUNDLES = {
  esbuild: async () => ({}),
  'webpack with source-map': () => bundleByWebpack('source-map'),
  'webpack with eval-source-map': () => bundleByWebpack('eval-source-map'),
};

for (const [name, bundle] of Object.entries(BUNDLES)) {
  test(`opens the original line of a bundle by ${name}`, async ({ openTab, servePings }) => {
    const tab = await openTab((await servePings(await bundle())).url);
    const devtools = await tab.openDevTools();
    await tab.evaluate(() => window.app.ping(1));
    await followLinkOf(devtools, 'map(');
    await expect.poll(() => devtools.revealedLine()).toEqual(lineOf('e2e/devtools/ping-app.ts', 'map('));
  });
}

test('opens the operator’s line under Vite’s dev server', async ({ browserName, openTab, demoUrl }) => {
  const tab = await openTab(demoUrl);
  const devtools = await tab.openDevTools();
  await tab.reload();
  await tab.type('input[aria-label="Search packages"]', 'r');
  await followLinkOf(devtools, 'debounceTime(300)');

  // Both files have one URL, and Chrome gives an extension no way to choose the original.
  const served = { url: `${demoUrl}scenes/search.ts`, text: expect.stringContaining('debounceTime(300)') };
  const original = lineOf('demo/scenes/search.ts', 'debounceTime(300)');
  await expect
    .poll(() => devtools.revealedLine())
    .toMatchObject(browserName === 'firefox' ? original : served);
});
