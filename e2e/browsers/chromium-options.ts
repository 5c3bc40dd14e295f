import type { LaunchOptions } from '@playwright/test';
import { requireBrowser } from './find-browser';

/** For any Chromium that Playwright launches. With `loopbackOnly`, no other host resolves. */
export function chromiumOptions(loopbackOnly = true): LaunchOptions & { args: string[] } {
  return {
    executablePath: requireBrowser('chromium'),
    // Chromium refuses to start its sandbox as root.
    chromiumSandbox: process.getuid?.() !== 0,
    args: loopbackOnly ? ['--disable-quic', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'] : [],
  };
}
