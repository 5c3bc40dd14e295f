import { buildExtension } from '../../scripts/build-extension';
import { launchChromium } from './chromium';
import type { ExtensionBrowser, LaunchSettings } from './extension-browser';
import type { BrowserName } from './find-browser';
import { launchFirefox } from './firefox';

/** Starts the browser with the extension, which is first built from the source unless `folder` is given. */
export function launchWithExtension(
  name: BrowserName,
  settings: LaunchSettings = {},
): Promise<ExtensionBrowser> {
  const folder = settings.folder ?? buildExtensionFor(name);
  return name === 'firefox' ? launchFirefox(folder, settings) : launchChromium(folder, settings);
}

export function buildExtensionFor(name: BrowserName): string {
  return buildExtension(name === 'firefox' ? 'firefox' : 'chrome');
}
