import { buildExtension } from '../../scripts/build-extension';
import { launchChromium } from './chromium';
import type { ExtensionBrowser, LaunchSettings } from './extension-browser';
import type { BrowserName } from './find-browser';
import { launchFirefox } from './firefox';

/** Builds the extension from the source as it is now, and starts the browser with it. */
export function launchWithExtension(
  name: BrowserName,
  settings: LaunchSettings = {},
): Promise<ExtensionBrowser> {
  return name === 'firefox'
    ? launchFirefox(buildExtension('firefox'), settings)
    : launchChromium(buildExtension('chrome'), settings);
}
