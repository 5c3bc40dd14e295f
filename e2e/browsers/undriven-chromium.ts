import { spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Readable, Writable } from 'node:stream';
import { chromiumOptions } from './chromium-options';

export interface UndrivenBrowser {
  openTab(url: string): Promise<{ close(): Promise<void> }>;
  close(): Promise<void>;
}

const FLAGS = [
  '--headless',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--remote-debugging-pipe',
  '--enable-unsafe-extension-debugging',
];

/** Chromium with the extension. It takes commands for the browser alone, so no inspector is attached to a page. */
export async function launchUndrivenChromium(extension: string, flags: string[]): Promise<UndrivenBrowser> {
  const { executablePath, chromiumSandbox, args } = chromiumOptions();
  const profile = mkdtempSync(join(tmpdir(), 'epicscope-chromium-'));
  const sandbox = chromiumSandbox ? [] : ['--no-sandbox'];
  const browser = spawn(
    executablePath!,
    [...args, ...FLAGS, ...flags, ...sandbox, `--user-data-dir=${profile}`],
    {
      stdio: ['ignore', 'ignore', 'ignore', 'pipe', 'pipe'],
    },
  );
  const closed = once(browser, 'exit');
  process.once('exit', () => {
    browser.kill();
    rmSync(profile, { recursive: true, force: true, maxRetries: 10 });
  });

  const send = commandsOver(browser.stdio[3] as Writable, browser.stdio[4] as Readable);
  await send('Extensions.loadUnpacked', { path: extension });
  return {
    async openTab(url) {
      const { targetId } = await send('Target.createTarget', { url });
      return { close: () => send('Target.closeTarget', { targetId }) };
    },
    async close() {
      browser.kill();
      await closed;
    },
  };
}

/** The DevTools protocol on a pipe: each message is JSON, and ends in a zero byte. */
function commandsOver(input: Writable, output: Readable): (method: string, params: object) => Promise<any> {
  const replies = new EventEmitter();
  let unread = '';
  let lastId = 0;
  output.setEncoding('utf8').on('data', (chunk: string) => {
    const messages = (unread + chunk).split('\0');
    unread = messages.pop()!;
    for (const reply of messages.map((text) => JSON.parse(text))) replies.emit(String(reply.id), reply);
  });

  return async (method, params) => {
    const id = ++lastId;
    input.write(`${JSON.stringify({ id, method, params })}\0`);
    const [{ result, error }] = await once(replies, String(id), { signal: AbortSignal.timeout(60_000) });
    if (error) throw new Error(`${method}: ${error.message}`);
    return result;
  };
}
