import type { Channel, PanelHost } from '../panel/host';
import { watchSystemTheme } from '../panel/system-theme';

type Transport = Pick<Channel, 'send' | 'listen'>;

function transportOver(port: MessagePort): Transport {
  port.start();
  return {
    send: (message) => port.postMessage(message),
    listen(handler) {
      const listener = (event: MessageEvent<string>): void => handler(event.data);
      port.addEventListener('message', listener);
      return () => port.removeEventListener('message', listener);
    },
  };
}

function createHost(transport: Transport): PanelHost {
  return {
    watchChannels(listener) {
      listener({ ...transport, frame: 'top', url: location.href, onClose: () => {} });
      return () => {};
    },
    watchTheme: watchSystemTheme,
  };
}

/** Shows the panel in `element`, and gives the `transport` for the stores that it should read. */
export function embedPanel(element: HTMLElement): Transport {
  // Messages cross in a task of their own, as with the extension, so the panel never draws inside a dispatch.
  const { port1, port2 } = new MessageChannel();
  element.hidden = false;
  void import('../panel/mount').then(({ mountPanel }) =>
    mountPanel(element, createHost(transportOver(port2))),
  );
  return transportOver(port1);
}
