import { writeFile } from 'node:fs/promises';
import {
  PANEL_TITLE,
  type DevTools,
  type ExtensionBrowser,
  type LaunchSettings,
  type Tab,
} from './extension-browser';
import * as internals from './firefox-internals';
import { startFirefox } from './firefox-process';
import type { SendCommand } from './marionette';

type Script<Argument, Result> = (argument: Argument) => Result;

export async function launchFirefox(extension: string, settings: LaunchSettings): Promise<ExtensionBrowser> {
  const { send, downloads, closed, close } = await startFirefox(settings);
  if (!settings.interactive) await send('WebDriver:SetWindowRect', { width: 1400, height: 800 });
  const id = await send<string>('Addon:Install', { path: extension, temporary: true });
  const blank = new FirefoxTab(send, await send<string>('WebDriver:GetWindowHandle'));
  const handles = async (): Promise<string[]> => {
    await blank.enter('content');
    return send<string[]>('WebDriver:GetWindowHandles');
  };

  return {
    async openTab(url) {
      await blank.enter('content');
      const { handle } = await send<{ handle: string }>('WebDriver:NewWindow', { type: 'tab' });
      const tab = new FirefoxTab(send, handle);
      await tab.goto(url);
      return tab;
    },
    async clickToolbarButton() {
      const before = await handles();
      await blank.inBrowser(internals.clickToolbarButton, id);
      return new FirefoxTab(
        send,
        (await handles()).find((handle) => !before.includes(handle))!,
      );
    },
    async stopBackground() {
      // Without switching tabs, which would hide the page under test.
      await send('Marionette:SetContext', { value: 'chrome' });
      await send('WebDriver:ExecuteScript', {
        script: callOf(internals.stopBackground),
        args: [id],
        sandbox: null,
      });
    },
    folder: extension,
    downloads,
    closed,
    close,
  };
}

/** tsx wraps named functions in calls to `__name`, which must exist wherever their text is run. */
function callOf(script: Script<never, unknown>): string {
  return `const __name = (named) => named; return (${String(script)})(arguments[0]);`;
}

/** As WebDriver spells it. */
const ESCAPE_KEY = '\uE00C';

/** Marionette has one current tab, so commands for different tabs must not overlap. */
class FirefoxTab implements Tab {
  constructor(
    private readonly send: SendCommand,
    private readonly handle: string,
  ) {}

  evaluate<Result, Argument>(
    script: Script<Argument, Result>,
    argument?: Argument,
  ): Promise<Awaited<Result>> {
    return this.command('WebDriver:ExecuteScript', {
      script: callOf(script),
      args: [argument],
      sandbox: null,
    });
  }

  async click(selector: string): Promise<void> {
    await this.send('WebDriver:ElementClick', { id: await this.find(selector) });
  }

  async type(selector: string, text: string): Promise<void> {
    await this.send('WebDriver:ElementSendKeys', { id: await this.find(selector), text });
  }

  goto(url: string): Promise<void> {
    return this.command('WebDriver:Navigate', { url });
  }

  reload(): Promise<void> {
    return this.command('WebDriver:Refresh');
  }

  back(): Promise<void> {
    return this.command('WebDriver:Back');
  }

  close(): Promise<void> {
    return this.command('WebDriver:CloseWindow');
  }

  async mainThreadClock(): Promise<() => Promise<number>> {
    return () => this.inBrowser(internals.mainThreadTime);
  }

  async openDevTools(): Promise<DevTools> {
    await this.inBrowser(internals.selectTool, PANEL_TITLE);
    return {
      panel: {
        evaluate: (script, argument) =>
          this.inBrowser(internals.runInPanel, [callOf(script), argument]) as Promise<never>,
        click: (selector) => this.inBrowser(internals.useInPanel, [selector]),
        type: (selector, text) => this.inBrowser(internals.useInPanel, [selector, text]),
      },
      select: (title) => this.inBrowser(internals.selectTool, title),
      setTheme: (theme) => this.inBrowser(internals.setTheme, theme),
      pressEscape: (selector) => this.inBrowser(internals.useInPanel, [selector, ESCAPE_KEY]),
      isDrawerOpen: () => this.inBrowser(internals.isSplitConsoleOpen),
      revealedLine: () => this.inBrowser(internals.revealedLine),
      screenshot: async (path) => {
        await this.enter('chrome');
        await writeFile(path, await this.send<string>('WebDriver:TakeScreenshot', { full: false }), 'base64');
      },
      close: () => this.inBrowser(internals.closeToolbox),
    };
  }

  /** Runs one of the internals in the browser's window, with this tab selected. */
  async inBrowser<Result, Argument>(
    script: Script<Argument, Result>,
    argument?: Argument,
  ): Promise<Awaited<Result>> {
    await this.enter('chrome');
    const text = internals.PRELUDE + callOf(script);
    return this.send<never>('WebDriver:ExecuteScript', { script: text, args: [argument], sandbox: null });
  }

  async enter(context: 'content' | 'chrome'): Promise<void> {
    await this.send('Marionette:SetContext', { value: 'content' });
    // Switching moves the focus, even to the tab that is current. There is none after one was closed.
    const current = await this.send<string>('WebDriver:GetWindowHandle').catch(() => null);
    if (current !== this.handle) await this.send('WebDriver:SwitchToWindow', { handle: this.handle });
    await this.send('Marionette:SetContext', { value: context });
  }

  private async command<Result>(name: string, parameters?: object): Promise<Result> {
    await this.enter('content');
    return this.send(name, parameters);
  }

  private async find(value: string): Promise<string> {
    const reference = await this.command<object>('WebDriver:FindElement', { using: 'css selector', value });
    return Object.values(reference)[0] as string;
  }
}
