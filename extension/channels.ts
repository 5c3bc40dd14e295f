import browser, { type Runtime } from 'webextension-polyfill';
import type { Channel } from '../panel/host';
import { ROLL_CALL, type ToPanel, type ToRelay } from './messages';
import { post } from './post';

/** Besides finding frames, a roll call keeps the background alive: it is stopped after 30 s of silence. */
const ROLL_CALL_INTERVAL = 10_000;
const RECONNECT_DELAY = 200;

class FrameChannel implements Channel {
  readonly frame: string;
  private open = true;
  private readonly handlers = new Set<(message: string) => void>();
  private readonly closeListeners: (() => void)[] = [];

  constructor(
    private readonly port: Runtime.Port,
    private readonly frameId: number,
    readonly url: string,
  ) {
    this.frame = frameId === 0 ? 'top' : `frame-${frameId}`;
  }

  send(message: string): void {
    if (this.open) post<ToRelay>(this.port, { type: 'message', frameId: this.frameId, message });
  }

  listen(handler: (message: string) => void): () => void {
    this.handlers.add(handler);
    return () => this.handlers.delete(handler);
  }

  onClose(listener: () => void): void {
    this.closeListeners.push(listener);
  }

  receive(message: string): void {
    for (const handler of this.handlers) handler(message);
  }

  close(): void {
    this.open = false;
    for (const listener of this.closeListeners) listener();
  }
}

/** Calls `listener` with a channel to each frame of the inspected tab, and again whenever one is made anew. */
export function watchChannels(listener: (channel: Channel) => void): () => void {
  const channels = new Map<number, FrameChannel>();
  let port: Runtime.Port;
  let reconnection: number | undefined;

  function connect(): void {
    port = browser.runtime.connect({ name: String(browser.devtools.inspectedWindow.tabId) });
    port.onMessage.addListener((message) => receive(message as ToPanel));
    port.onDisconnect.addListener(() => {
      closeAll();
      reconnection = window.setTimeout(connect, RECONNECT_DELAY);
    });
    callRoll();
  }

  function receive(news: ToPanel): void {
    if (news.type === 'message') {
      channels.get(news.frameId)?.receive(news.message);
    } else if (news.type === 'open') {
      const channel = new FrameChannel(port, news.frameId, news.url);
      channels.set(news.frameId, channel);
      listener(channel);
    } else {
      channels.get(news.frameId)?.close();
      channels.delete(news.frameId);
    }
  }

  function callRoll(): void {
    post<ToRelay>(port, { type: ROLL_CALL });
  }

  function closeAll(): void {
    for (const frameId of channels.keys()) receive({ type: 'close', frameId });
  }

  connect();
  const interval = setInterval(callRoll, ROLL_CALL_INTERVAL);
  browser.devtools.network.onNavigated.addListener(callRoll);

  return () => {
    browser.devtools.network.onNavigated.removeListener(callRoll);
    clearInterval(interval);
    clearTimeout(reconnection);
    port.disconnect();
    closeAll();
  };
}
