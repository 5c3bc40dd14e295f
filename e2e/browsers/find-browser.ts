import { accessSync, constants } from 'node:fs';
import { delimiter, join } from 'node:path';

export const BROWSER_NAMES = ['chromium', 'firefox'] as const;
export type BrowserName = (typeof BROWSER_NAMES)[number];

export const BROWSERS = {
  chromium: {
    setting: 'EPICSCOPE_CHROMIUM',
    debianPackage: 'chromium',
    commands: ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'],
    paths: [
      '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
      '/Applications/Chromium.app/Contents/MacOS/Chromium',
      'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
    ],
  },
  firefox: {
    setting: 'EPICSCOPE_FIREFOX',
    debianPackage: 'firefox-esr',
    commands: ['firefox-esr', 'firefox'],
    paths: [
      '/Applications/Firefox.app/Contents/MacOS/firefox',
      'C:\\Program Files\\Mozilla Firefox\\firefox.exe',
    ],
  },
};

/** The browser's program: from its setting, or on PATH, or where macOS and Windows install it. */
export function findBrowser(name: BrowserName): string | undefined {
  const { setting, commands, paths } = BROWSERS[name];
  const chosen = process.env[setting];
  if (!chosen) return [...commands.flatMap(onPath), ...paths].find(isExecutable);
  const program = [chosen, ...onPath(chosen)].find(isExecutable);
  if (!program) throw new Error(`${setting} is set to ${chosen}, which is not a program.`);
  return program;
}

export function requireBrowser(name: BrowserName): string {
  const program = findBrowser(name);
  if (program) return program;
  const { setting, debianPackage } = BROWSERS[name];
  throw new Error(
    `Cannot find ${name}. Install it (on Debian: sudo apt-get install ${debianPackage}), ` +
      `or set ${setting} to the path of its program.`,
  );
}

function onPath(command: string): string[] {
  return (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, command));
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}
