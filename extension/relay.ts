import browser, { type Runtime } from 'webextension-polyfill';
import { ROLL_CALL, type ToPanel } from './messages';
import { post } from './post';

/** Joins one panel to the frames of its tab. Firefox gives a panel no way to reach them by itself. */
export class Relay {
  private readonly frames = new Map<number, { document: string; port: Runtime.Port }>();

  constructor(
    private readonly tabId: number,
    private readonly panel: Runtime.Port,
  ) {}

  callRoll(): void {
    // Fails where no content script runs, which the panel shows as having no channel.
    browser.tabs.sendMessage(this.tabId, ROLL_CALL).catch(() => {});
  }

  /** One port a frame: one for the whole tab would miss the iframes that load later. */
  connect(frameId: number, document: string, url: string): void {
    if (this.frames.get(frameId)?.document === document) return;
    this.disconnect(frameId);
    const port = browser.tabs.connect(this.tabId, { frameId });
    this.frames.set(frameId, { document, port });
    post<ToPanel>(this.panel, { type: 'open', frameId, url });

    port.onMessage.addListener((message) => {
      if (typeof message === 'string') post<ToPanel>(this.panel, { type: 'message', frameId, message });
    });
    port.onDisconnect.addListener(() => {
      // oxlint-disable-next-line no-unused-expressions -- unread, Chrome logs every page that goes as an error
      browser.runtime.lastError;
      if (this.frames.get(frameId)?.port === port) this.disconnect(frameId);
    });
  }

  toFrame(frameId: number, message: string): void {
    const frame = this.frames.get(frameId);
    if (frame) post(frame.port, message);
  }

  disconnectAll(): void {
    for (const frameId of this.frames.keys()) this.disconnect(frameId);
  }

  private disconnect(frameId: number): void {
    const frame = this.frames.get(frameId);
    if (!frame) return;
    this.frames.delete(frameId);
    frame.port.disconnect();
    post<ToPanel>(this.panel, { type: 'close', frameId });
  }
}
