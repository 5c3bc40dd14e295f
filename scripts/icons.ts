// Draws the icons that the manifest lists from extension/icons/icon.svg.
import { chromium } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { chromiumOptions } from '../e2e/browsers/chromium-options';
import manifest from '../manifest.json' with { type: 'json' };

const browser = await chromium.launch(chromiumOptions());
const page = await browser.newPage();
await page.setContent(`<body style="margin: 0">${readFileSync('extension/icons/icon.svg', 'utf8')}`);
for (const [size, path] of Object.entries(manifest.icons)) {
  await page.setViewportSize({ width: Number(size), height: Number(size) });
  await page.screenshot({ path, omitBackground: true });
}
await browser.close();
