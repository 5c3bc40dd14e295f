import { buildExtension } from '../../scripts/build-extension';
import { launchChromium } from './chromium';
import type { ExtensionBrowser } from './extension-browser';
import type { BrowserName } from './find-browser';
import { launchFirefox } from './firefox';

/** Builds the extension from the source as it is now, and starts the browser with it. */
export function launchWithExtension(name: BrowserName, interactive = false): Promise<ExtensionBrowser> {
  return name === 'firefox'
    ? launchFirefox({ extension: buildExtension('firefox'), interactive })
    : launchChromium({ extension: buildExtension('chrome'), interactive });
}
