import { CONNECT_EVENT } from '../recording/protocol';
import type { PageLink, PageListener } from './page-link';

/** Each copy of the package in the page hands over a private port. */
export function linkByPorts(listener: PageListener): PageLink {
  const ports: MessagePort[] = [];

  window.addEventListener(CONNECT_EVENT, (event) => {
    const port = (event as Partial<MessageEvent>).ports?.[0];
    if (!port) return;
    event.preventDefault();
    ports.push(port);
    port.addEventListener('message', ({ data }) => listener.onMessage(data));
    port.start();
    listener.onStore();
  });

  return {
    send(message) {
      for (const port of ports) port.postMessage(message);
    },
  };
}
