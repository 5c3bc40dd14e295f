/** The calls that Firefox lacks, and so the polyfill too. They take callbacks. */
interface ChromeDevTools {
  panels: {
    setThemeChangeHandler(handler: ((themeName: string) => void) | null): void;
    /** `line` and `column` count from 0. */
    openResource(url: string, line: number, column: number, done: (result: { isError?: true }) => void): void;
  };
}

declare const chrome: { devtools: ChromeDevTools };

/** Null in Firefox. */
export const chromeDevTools = 'openResource' in chrome.devtools.panels ? chrome.devtools : null;
