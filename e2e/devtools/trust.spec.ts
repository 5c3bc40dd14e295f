import {
  MAX_MESSAGE_LENGTH,
  PROBE_EVENT,
  PROTOCOL_VERSION,
  type PageMessage,
} from '../../recording/protocol';
import { expect, test } from './fixtures';
import {
  actionCount,
  clickText,
  expectPings,
  expectText,
  INSPECTOR,
  NOTICES,
  selectAction,
  storeNames,
  takeDownload,
} from './panel';

/** Well-formed, so only the guard under test can keep it out of the picker. */
function storeMessage(name: string): string {
  return JSON.stringify({
    type: 'store',
    version: PROTOCOL_VERSION,
    store: name,
    info: { name, startedAt: 0, mode: 'middleware', rxjs: 7, recordsDependencies: false, storeCount: 1 },
  } satisfies PageMessage);
}

test('no event is posted until the panel asks', async ({ openTab, servePings }) => {
  const tab = await openTab((await servePings()).url);
  const posted = () => tab.evaluate(() => window.app.messages['to-reader']);
  await tab.evaluate(() => window.app.ping(2000));
  await expect.poll(posted).toEqual(['ready']);

  await tab.openDevTools();
  await expect.poll(async () => (await posted()).slice(0, 3)).toEqual(['ready', 'store', 'structure']);
  await expect.poll(posted).toContain('batch');
});

test('malformed messages are dropped and counted', async ({ openTab, servePings }) => {
  const tab = await openTab((await servePings()).url);
  const { panel } = await tab.openDevTools();
  await expect.poll(() => storeNames(panel)).toEqual(['pings']);

  const malformed = [
    'not JSON',
    'null',
    '{"type":"unheard of"}',
    '['.repeat(100_000),
    storeMessage('nameless').replace('"name":"nameless"', '"name":{}'),
    '{"type":"batch","store":"x","first":1,"time":0,"events":[1,2,3],"values":[],"links":[],"actions":[]}',
  ];
  await tab.evaluate((messages) => {
    for (const message of [null, undefined, {}, 7, ...messages]) window.port.postMessage(message);
  }, malformed);
  await expectText(panel, NOTICES).toContain(`Ignored ${malformed.length} malformed`);

  await tab.evaluate(() => window.app.ping(3));
  await expect.poll(() => actionCount(panel)).toBe(6);
  expect(await storeNames(panel)).toEqual(['pings']);
});

test('oversized and foreign-frame messages never reach the panel', async ({
  extension,
  openTab,
  servePings,
}) => {
  const envelope = JSON.stringify({ epicscope: 'to-reader', message: storeMessage('foreign') });
  const other = await servePings({ '/foreign': `<script>parent.postMessage(${envelope}, '*')</script>` });
  const tab = await openTab((await servePings()).url);
  const { panel } = await tab.openDevTools();
  await expect.poll(() => storeNames(panel)).toEqual(['pings']);

  // As the released package does, after which the content script takes messages from the window too.
  await tab.evaluate((probe) => {
    dispatchEvent(new Event(probe));
    for (const data of [null, undefined, 7, 'text', { epicscope: 'to-reader' }]) postMessage(data, '*');
  }, PROBE_EVENT);
  await tab.evaluate(
    (src) =>
      new Promise<void>((resolve) => {
        const iframe = document.body.appendChild(Object.assign(document.createElement('iframe'), { src }));
        addEventListener('message', ({ source }) => source === iframe.contentWindow && resolve());
      }),
    `${other.url}foreign`,
  );
  const padded: [string, number][] = [
    [storeMessage('too long'), MAX_MESSAGE_LENGTH + 1],
    [storeMessage('just fits'), MAX_MESSAGE_LENGTH],
  ];
  await tab.evaluate((messages) => {
    for (const [text, length] of messages) window.port.postMessage(text.padEnd(length));
    window.app.ping(2);
  }, padded);

  await expect.poll(() => storeNames(panel)).toEqual(['pings', 'just fits']);
  await expectPings(extension, panel, 2);
});

test('markup in an action type or a store’s name stays text, in the SVG export too', async ({
  extension,
  openTab,
  servePings,
}) => {
  const server = await servePings();
  const markup = `</text><img id="made" src="${server.url}made">&amp;`;
  const tab = await openTab(`${server.url}?name=${encodeURIComponent(markup)}`);
  const { panel } = await tab.openDevTools();
  await tab.evaluate((type) => window.app.dispatch({ type, payload: type } as never), `ping ${markup}`);
  const madeElement = () => panel.evaluate(() => document.getElementById('made') !== null);

  await expect.poll(() => storeNames(panel)).toEqual([markup]);
  await selectAction(panel, 'pong');
  await expectText(panel, INSPECTOR).toContain(`pong ${markup}`);
  for (const view of ['Actions', 'Flow', 'Findings', 'Timeline']) {
    await clickText(panel, '[role="tab"]', view);
    await expectText(panel, `[role="tabpanel"][aria-label="${view}"]`).not.toBe('');
    expect(await madeElement()).toBe(false);
  }

  await panel.click('button[aria-label="Export"]');
  await clickText(panel, 'dialog button', 'Save as SVG');
  const picture = await tab.evaluate(
    (svg) => {
      const parsed = new DOMParser().parseFromString(svg, 'image/svg+xml');
      return {
        strays: parsed.querySelectorAll('img, parsererror').length,
        text: parsed.documentElement.textContent,
      };
    },
    await takeDownload(extension, '.svg'),
  );
  expect(picture).toEqual({ strays: 0, text: expect.stringContaining('</text><img') });
  expect(server.requests).not.toContain('/made');
});

test('an address from the page is fetched by nobody, and is never run as code', async ({
  openTab,
  servePings,
}) => {
  const bait = await servePings();
  const tab = await openTab(`${(await servePings()).url}port`);
  // A page that is no Epicscope: it names an address in a stack, and gives a source map whose file name is code.
  const source = `${bait.url}'+(window.ran=1)+'"+(window.ran=1)+"\${window.ran=1}.js`;
  const map = { version: 3, sources: [source], names: [], mappings: 'AAAA' };
  const script = `a.pipe(b())\n//# sourceMappingURL=data:application/json;base64,${btoa(JSON.stringify(map))}`;
  const structure: PageMessage = {
    type: 'structure',
    store: 'forged',
    sites: [{ id: 1, stack: `    at baitEpic (${bait.url}bait.js:1:3)` }],
    epics: [{ id: 1, parent: 0, functionName: 'baitEpic', site: 1, status: 'running', duplicateOf: 0 }],
    operators: [
      { id: 1, epic: 1, consumer: 0, role: 0, site: 1, position: 0, argumentCount: 1, family: 'pass' },
    ],
  };
  await tab.evaluate(
    ([hello, read, text]) => {
      const say = (message?: string) => window.port.postMessage(message);
      window.port.onmessage = ({ data }) => {
        const { type, store, request, url } = JSON.parse(data);
        document.title += ` ${type}:${url}`;
        if (type === 'hello') say(hello);
        if (type === 'read') say(read);
        if (type === 'source') say(JSON.stringify({ type, store, request, text, more: false }));
      };
    },
    [storeMessage('forged'), JSON.stringify(structure), script],
  );

  const { panel } = await tab.openDevTools();
  await expect.poll(() => tab.evaluate(() => document.title)).toContain(`source:${bait.url}bait.js`);
  await clickText(panel, '.es-lane-name', 'baitEpic');
  await clickText(panel, `${INSPECTOR} button.es-source`, 'window.ran');
  const wasHandled = async () =>
    (await tab.evaluate(() => document.title.includes('reveal'))) ||
    panel.evaluate(() => document.body.innerText.includes('could not open'));
  await expect.poll(wasHandled).toBe(true);

  const ran = () => 'ran' in window;
  expect([await tab.evaluate(ran), await panel.evaluate(ran)]).toEqual([false, false]);
  expect(bait.requests).toEqual([]);
});

test('the extension’s pages cannot make a request', async ({ openTab, servePings }) => {
  const server = await servePings();
  const { panel } = await (await openTab(server.url)).openDevTools();
  const outcomes = await panel.evaluate(
    (url) =>
      Promise.allSettled([
        window.fetch(url, { mode: 'no-cors' }),
        Object.assign(new Image(), { src: url }).decode(),
      ]).then((results) => results.map(({ status }) => status)),
    `${server.url}from-the-panel`,
  );
  expect(outcomes).toEqual(['rejected', 'rejected']);
  expect(server.requests).not.toContain('/from-the-panel');
});
