import browser from 'webextension-polyfill';
import type { Theme } from '../panel/host';
import { chromeDevTools } from './chrome-devtools';

/** Follows the theme of DevTools, which need not be the system's. */
export function watchTheme(listener: (theme: Theme) => void): () => void {
  const { panels } = browser.devtools;
  const tell = (themeName: string): void => listener(themeName === 'dark' ? 'dark' : 'light');
  tell(panels.themeName);
  if (chromeDevTools) {
    chromeDevTools.panels.setThemeChangeHandler(tell);
    return () => chromeDevTools?.panels.setThemeChangeHandler(null);
  }
  panels.onThemeChanged.addListener(tell);
  return () => panels.onThemeChanged.removeListener(tell);
}
