import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { LaunchSettings } from './extension-browser';
import { requireBrowser } from './find-browser';
import { connectMarionette, type SendCommand } from './marionette';

const START_TIMEOUT = 90_000;

const PREFERENCES = { 'marionette.port': 0, 'devtools.toolbox.footer.height': 450 };

/** No name resolves, and nothing that runs in the background tries an address of its own. */
const LOOPBACK_ONLY = {
  'network.dns.disabled': true,
  'network.trr.mode': 5,
  'network.proxy.type': 0,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'services.settings.server': 'data:,#remote-settings-dummy/v1',
  'app.normandy.enabled': false,
  'app.update.disabledForTesting': true,
  'extensions.update.enabled': false,
  'extensions.getAddons.cache.enabled': false,
  'extensions.systemAddon.update.enabled': false,
  'media.gmp-manager.updateEnabled': false,
  'dom.push.connection.enabled': false,
  'datareporting.policy.dataSubmissionEnabled': false,
  'datareporting.healthreport.uploadEnabled': false,
  'browser.region.network.url': '',
  'browser.newtabpage.enabled': false,
  'browser.safebrowsing.malware.enabled': false,
  'browser.safebrowsing.phishing.enabled': false,
};

export interface FirefoxProcess {
  send: SendCommand;
  downloads: string;
  closed: Promise<unknown>;
  close: () => Promise<void>;
}

/** Starts Firefox with a profile of its own, and a Marionette session in it. */
export async function startFirefox({ interactive, pixelRatio = 1 }: LaunchSettings): Promise<FirefoxProcess> {
  const program = requireBrowser('firefox');
  const profile = mkdtempSync(join(tmpdir(), 'epicscope-firefox-'));
  const downloads = join(profile, 'downloads');
  mkdirSync(downloads);
  const underTest = {
    ...LOOPBACK_ONLY,
    'layout.css.devPixelsPerPx': String(pixelRatio),
    'browser.download.folderList': 2,
    'browser.download.dir': downloads,
    'browser.download.alwaysOpenPanel': false,
  };
  const preferences = Object.entries({ ...PREFERENCES, ...(interactive ? {} : underTest) });
  writeFileSync(
    join(profile, 'user.js'),
    preferences.map(([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`).join(''),
  );

  const args = ['--no-remote', '--marionette', '--remote-allow-system-access', '--profile', profile];
  const firefox = spawn(program, interactive ? args : ['--headless', ...args], {
    stdio: 'ignore',
    env: {
      ...process.env,
      MOZ_HEADLESS_WIDTH: `${1400 * pixelRatio}`,
      MOZ_HEADLESS_HEIGHT: `${800 * pixelRatio}`,
    },
  });
  const closed = once(firefox, 'exit');
  process.once('exit', () => {
    firefox.kill();
    rmSync(profile, { recursive: true, force: true, maxRetries: 10 });
  });
  const close = async (): Promise<void> => {
    firefox.kill();
    await closed;
  };

  try {
    const portFile = join(profile, 'MarionetteActivePort');
    const readPort = (): number => (existsSync(portFile) ? Number(readFileSync(portFile, 'utf8')) : 0);
    for (const deadline = Date.now() + START_TIMEOUT; !readPort(); await sleep(100)) {
      if (firefox.exitCode !== null || Date.now() > deadline) throw new Error(`${program} did not start.`);
    }
    const send = await connectMarionette(readPort());
    await send('WebDriver:NewSession');
    await send('WebDriver:SetTimeouts', { implicit: 20_000, script: 60_000 });
    return { send, downloads, closed, close };
  } catch (error) {
    await close();
    throw error;
  }
}
