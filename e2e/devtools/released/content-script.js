// The content script of version 0.1.0 of the extension. Browsers still run this: never change it.
(() => {
  var MAX_MESSAGE_LENGTH = 1 << 20;
  var PROBE_EVENT = 'epicscope:probe';

  var ROLL_CALL = 'roll-call';

  function post(port, message) {
    try {
      port.postMessage(message);
    } catch {}
  }

  var announcement = { document: String(Math.random()) };
  var hasStore = false;
  var relay = null;
  window.addEventListener(PROBE_EVENT, (event) => {
    event.preventDefault();
    if (hasStore) return;
    hasStore = true;
    void announce();
  });
  chrome.runtime.onMessage.addListener((message) => {
    if (message === ROLL_CALL && (hasStore || window === window.top)) void announce();
  });
  chrome.runtime.onConnect.addListener((port) => {
    disconnect();
    relay = port;
    window.addEventListener('message', toReader);
    port.onMessage.addListener((message) => toPage(message));
    port.onDisconnect.addListener(() => {
      if (relay === port) disconnect();
    });
  });
  window.addEventListener('pagehide', (event) => {
    if (event.isTrusted) disconnect();
  });
  window.addEventListener('pageshow', (event) => {
    if (event.persisted && hasStore) void announce();
  });
  async function announce() {
    if ('prerendering' in document && document.prerendering === true) return;
    try {
      await chrome.runtime.sendMessage(announcement);
    } catch {}
  }
  function disconnect() {
    if (!relay) return;
    window.removeEventListener('message', toReader);
    relay.disconnect();
    relay = null;
    toPage(JSON.stringify({ type: 'stop' }));
  }
  function toPage(message) {
    window.postMessage({ epicscope: 'to-page', message }, '*');
  }
  function toReader(event) {
    if (!relay || event.source !== window || event.data?.epicscope !== 'to-reader') return;
    const { message } = event.data;
    if (typeof message === 'string' && message.length <= MAX_MESSAGE_LENGTH) post(relay, message);
  }
})();
