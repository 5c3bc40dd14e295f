// These run in Firefox's own window, where nothing is typed or promised to stay. Each is sent as text.
import type { SourceLine } from './extension-browser';

declare const ChromeUtils: any, Services: any, WebExtensionPolicy: any, gBrowser: any;
declare const devtools: any, until: <Value>(read: () => Value) => Promise<NonNullable<Value>>;
declare const toolbox: () => any, panelWindow: () => any;

/** Goes before each of them, and defines the names above. */
export const PRELUDE = `
  const devtools = ChromeUtils.importESModule('resource://devtools/shared/loader/Loader.sys.mjs')
    .require('devtools/client/framework/devtools').gDevTools;
  const toolbox = () => devtools.getToolboxForTab(gBrowser.selectedTab);
  const panelWindow = () => toolbox().doc.querySelector('iframe[id^="toolbox-panel-iframe-webext"]')
    ?.contentDocument.querySelector('browser')?.browsingContext?.currentWindowGlobal;
  const until = async (read) => {
    for (const deadline = Date.now() + 50000; Date.now() < deadline; ) {
      const value = await read();
      if (value) return value;
      await new Promise((resolve) => setTimeout(resolve, 50));
    }
    throw new Error('Timed out on ' + read);
  };
`;

export async function selectTool(title: string): Promise<void> {
  if (!toolbox()) await devtools.showToolboxForTab(gBrowser.selectedTab, { toolId: 'webconsole' });
  if (title === 'Console')
    return toolbox()
      .selectTool('webconsole')
      .then(() => {});
  const tools = (): any[] => toolbox().getAdditionalTools();
  await toolbox().selectTool((await until(() => tools().find(({ label }) => label === title))).id);
  await until(() => panelWindow()?.documentURI.schemeIs('moz-extension'));
}

export async function closeToolbox(): Promise<void> {
  await toolbox().destroy();
}

export function isSplitConsoleOpen(): boolean {
  return toolbox().splitConsole === true;
}

export function runInPanel([script, argument]: [string, unknown]): Promise<unknown> {
  return panelWindow().getActor('MarionetteCommands').executeScript(script, [argument], {});
}

/** Types `text` into the element, or clicks it if there is none. */
export async function useInPanel([selector, text]: [string, string?]): Promise<void> {
  const actor = panelWindow().getActor('MarionetteCommands');
  const capabilities = { toJSON: () => ({}) };
  const element = await actor.findElement('css selector', selector, { timeout: 20_000 });
  await (text
    ? actor.sendKeysToElement(element, text, capabilities)
    : actor.clickElement(element, capabilities));
}

export async function revealedLine(): Promise<SourceLine | null> {
  if (toolbox().currentToolId !== 'jsdebugger') {
    const output = toolbox().getPanel('webconsole').hud.ui.outputNode;
    [...output.querySelectorAll('.objectBox-stackTrace .frame')].at(-1)?.click();
    return null;
  }
  const { _selectors: select, _store: store } = toolbox().getPanel('jsdebugger');
  const location = select.getSelectedLocation(store.getState());
  const text = select.getSelectedSourceTextContent(store.getState())?.value?.value;
  if (!location || !text) return null;
  return { url: location.source.url, line: location.line, text: text.split('\n')[location.line - 1] };
}

export async function clickToolbarButton(id: string): Promise<void> {
  const { ExtensionParent } = ChromeUtils.importESModule('resource://gre/modules/ExtensionParent.sys.mjs');
  const { extension } = WebExtensionPolicy.getByID(id);
  await ExtensionParent.apiManager.global.browserActionFor(extension).triggerAction(window);
  await until(() => gBrowser.currentURI.schemeIs('moz-extension'));
}

export async function stopBackground(id: string): Promise<void> {
  await WebExtensionPolicy.getByID(id).extension.terminateBackground({ disableResetIdleForTest: true });
}

/** In milliseconds, for the selected tab. A process's first thread is its main one. */
export async function mainThreadTime(): Promise<number> {
  const { osPid } = gBrowser.selectedBrowser.browsingContext.currentWindowGlobal;
  const { children } = await ChromeUtils.requestProcInfo();
  return children.find(({ pid }: any) => pid === osPid).threads[0].cpuTime / 1e6;
}

export function setTheme(theme: string): void {
  Services.prefs.setCharPref('devtools.theme', theme);
}
