import { spawnSync } from 'node:child_process';
import { BROWSERS, findBrowser, requireBrowser, type BrowserName } from '../e2e/browsers/find-browser';

/** Installs those that are missing, as root where there is apt. Otherwise throws an error that says how. */
export function installBrowsers(names: readonly BrowserName[]): void {
  const packages = names.filter((name) => !findBrowser(name)).map((name) => BROWSERS[name].debianPackage);
  if (packages.length > 0 && process.getuid?.() === 0 && apt('update')) {
    apt('install', '--yes', '--no-install-recommends', 'fonts-dejavu-core', 'fonts-liberation', ...packages);
  }
  names.forEach(requireBrowser);
}

function apt(...args: string[]): boolean {
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  return spawnSync('apt-get', ['-qq', ...args], { stdio: 'inherit', env }).status === 0;
}
