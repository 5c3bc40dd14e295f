import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { startApi } from '../../instrumentation/testing/api-server';
import { openRecording } from '../../recording/recorder';
import { installFixture } from '../fixtures/install';
import { bundleApp } from './bundle-app';
import { expect, test as base } from './fixtures';
import { clickText, expectText, INSPECTOR, saveRecording, selectAction, textsOf } from './panel';

const test = base.extend<{ api: Awaited<ReturnType<typeof startApi>> }>({
  // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
  async api({}, provide) {
    const axios = join(await installFixture('requests'), 'node_modules/axios/dist/axios.js');
    const api = await startApi({
      '/': '<!doctype html><title>Requests</title><body><script src="/axios.js"></script><script src="/app.js"></script>',
      '/axios.js': readFileSync(axios, 'utf8'),
      ...bundleApp('requests-app.ts'),
    });
    await provide(api);
    await api.close();
  },
});

function drive(tab, api) {
  const send = (type: string, path = '') =>
    tab.evaluate((action) => void (window as any).store.dispatch(action), { type, path });
  const newestType = () => tab.evaluate(() => (window as any).store.getState().at(-1));
  return {
    send,
    hold: async (type: string, path: string) => {
      await send(type, path);
      await expect.poll(() => api.seen.join()).toContain(path);
    },
    finish: async (type: string, path: string) => {
      await send(type, path);
      await expect.poll(newestType).toMatch(`${type}/`);
    },
  };
}

test("each kind of request has its trigger and its outcome, and a component's is left out", async ({
  extension,
  openTab,
  api,
}) => {
  const tab = await openTab(api.origin);
  const { panel } = await tab.openDevTools();
  const { send, hold, finish } = drive(tab, api);
  await hold('ajax', '/hold-ajax');
  await finish('ajax', '/503');
  await hold('fromFetch', '/hold-from-fetch');
  await finish('fromFetch', '/ok?token=hunter2');
  await finish('fetch', '/drop');
  await finish('fetchTwice', '/first');
  await finish('axios', '/201');
  await finish('axiosTwice', '/second');
  await finish('feed', '');
  await finish('socket', '/chat');
  await send('beacon', '/drop');
  await expect.poll(() => tab.evaluate(() => (window as any).rejections)).toEqual(['TypeError']);
  await selectAction(panel, 'beacon');
  await expectText(panel, INSPECTOR).toContain('GET /drop failed');

  const { requests, actions } = await (await openRecording(await saveRecording(extension, panel))).report();
  const lines = requests.map(({ trigger, guessed, method, url, status, outcome }) =>
    [
      actions[trigger! - 1].type + (guessed ? '?' : ''),
      method,
      url.replace(/^ws:..[^/]+/, ''),
      status ?? outcome,
    ].join(' '),
  );
  expect(lines).toEqual([
    'ajax GET /hold-ajax aborted',
    'ajax GET /503 503',
    'fromFetch GET /hold-from-fetch aborted',
    'fromFetch GET /ok?token=[redacted] 200',
    'fetch GET /drop failed',
    'fetchTwice GET /first 200',
    'fetchTwice? GET /first/next 200',
    'axios? POST /201 201',
    'axiosTwice? GET /second 200',
    'axiosTwice? GET /second/next 200',
    'feed WS /feed 101',
    'socket WS /chat 101',
    'beacon GET /drop failed',
  ]);
  expect(api.seen).toContain('GET /component');
});

test('a request shows on its bar, in the story and in a search, and says whether it ran on', async ({
  openTab,
  api,
}) => {
  const tab = await openTab(api.origin);
  const { panel } = await tab.openDevTools();
  const { hold, finish } = drive(tab, api);
  await hold('fetch', '/hold-fetch');
  await finish('fetch', '/ok');
  await hold('ajax', '/hold-ajax');
  await finish('ajax', '/503');
  await expectText(panel, '.es-caption').toMatch(/\/503 · 503/);
  await selectAction(panel, 'ajax/failed');
  await expectText(panel, '[aria-label="Why it happened"]').toMatch(
    /opened an inner.*GET \/503 503 .*s .*AjaxError/,
  );

  await panel.type('input[aria-label="Search"]', 'get /hold');
  await clickText(panel, '[role="tab"]', 'Actions');
  await expect
    .poll(() => textsOf(panel, 'td.es-log-action'))
    .toEqual([expect.stringContaining('hold-fetch'), expect.stringContaining('hold-ajax')]);
  await clickText(panel, 'td.es-log-action', 'hold-ajax');
  await clickText(panel, '.es-request button', 'GET /hold-ajax');
  await expectText(panel, INSPECTOR).toMatch(
    /Cancelled after.*GET \/hold-ajax aborted.*The request was really aborted/,
  );
  await clickText(panel, 'td.es-log-action', 'hold-fetch');
  await clickText(panel, '.es-request button', 'GET /hold-fetch');
  await expectText(panel, INSPECTOR).toMatch(/GET \/hold-fetch pending ran on.*did not abort this request/);
  api.release();
  await expectText(panel, INSPECTOR).toMatch(/GET \/hold-fetch 200 ran on/);
  await expectText(panel, `${INSPECTOR} [aria-current="true"]`).toContain('switchMap');
});
