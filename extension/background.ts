// Holds nothing that matters: the browser may stop it at any time, and the panels then connect again.
import browser, { type Runtime } from 'webextension-polyfill';
import { ROLL_CALL, type Announcement, type ToRelay } from './messages';
import { Relay } from './relay';

/** By tab. A page serves one reader, so a second panel on the same tab waits until the first has closed. */
const relays = new Map<number, Relay>();

browser.runtime.onConnect.addListener((panel) => {
  if (!panel.sender?.url?.startsWith(browser.runtime.getURL(''))) return;
  const tabId = Number(panel.name);
  const relay = new Relay(tabId, panel);

  panel.onMessage.addListener((received) => {
    const request = received as ToRelay;
    if (request.type === ROLL_CALL) {
      if (!relays.has(tabId)) relays.set(tabId, relay);
      relay.callRoll();
    } else {
      relay.toFrame(request.frameId, request.message);
    }
  });
  panel.onDisconnect.addListener(() => {
    if (relays.get(tabId) === relay) relays.delete(tabId);
    relay.disconnectAll();
  });
});

browser.runtime.onMessage.addListener((message: unknown, sender: Runtime.MessageSender): undefined => {
  const { tab, frameId, url = '' } = sender;
  if (tab?.id === undefined || frameId === undefined) return;
  relays.get(tab.id)?.connect(frameId, (message as Announcement).document, url);
});

browser.action.onClicked.addListener(() => {
  void browser.tabs.create({ url: browser.runtime.getURL('extension/viewer.html') });
});
