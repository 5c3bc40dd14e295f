import type { Runtime } from 'webextension-polyfill';

/** Posts to a port that may have closed a moment ago, in which case its `onDisconnect` is on the way. */
export function post<Message>(port: Runtime.Port, message: Message): void {
  try {
    port.postMessage(message);
  } catch {
    // Nothing is lost: the next connection reads on from the last event that arrived.
  }
}
