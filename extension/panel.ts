import browser from 'webextension-polyfill';
import type { Channel } from '../panel/host';
import { mountPanel } from '../panel/mount';
import { watchChannels } from './channels';
import { visibilityChannel } from './messages';
import { openSource } from './open-source';
import { watchTheme } from './theme';

let top: Channel | null = null;

mountPanel(document.getElementById('panel')!, {
  watchChannels: (listener) =>
    watchChannels((channel) => {
      if (channel.frame === 'top') {
        top = channel;
        channel.onClose(() => (top = null));
      }
      listener(channel);
    }),
  watchTheme,
  watchVisibility(listener) {
    const visibility = visibilityChannel(browser.devtools.inspectedWindow.tabId);
    visibility.addEventListener('message', ({ data }: MessageEvent<boolean>) => listener(data));
    return () => visibility.close();
  },
  openSource: (position) => openSource(position, top),
});
