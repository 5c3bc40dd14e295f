import browser from 'webextension-polyfill';
import { visibilityChannel } from './messages';

const panel = await browser.devtools.panels.create(
  'Epics',
  '/extension/icons/32.png',
  '/extension/panel.html',
);

// Only this page hears of it: in Chrome, a panel behind another tab of DevTools still counts as visible.
const visibility = visibilityChannel(browser.devtools.inspectedWindow.tabId);
panel.onShown.addListener(() => visibility.postMessage(true));
panel.onHidden.addListener(() => visibility.postMessage(false));
