import { applyMiddleware, legacy_createStore as createStore } from 'redux';
import { createEpicMiddleware, ofType } from 'redux-observable';
import { map } from 'rxjs';
import { expect, test } from 'vitest';
import { inspectEpics } from '../index';
import { MAX_MESSAGE_LENGTH, PROTOCOL_VERSION } from '../../recording/protocol';
import { Reader } from '../../recording/wire/reader';
import { reportOf } from '../../recording/report/report';

const pingEpic = (action$) =>
  action$.pipe(
    ofType('PING'),
    map(() => ({ type: 'PONG' })),
  );

/** A store and a reader with a line between them that carries messages only when told to. */
function connect(options = {}) {
  const [toReader, toPage] = [[] as string[], [] as string[]];
  const ends: any = {};
  const end = (name, outbox) => ({
    send: (message) => void outbox.push(message),
    listen: (handler) => ((ends[name] = handler), () => delete ends[name]),
  });
  const middleware = inspectEpics(createEpicMiddleware(), { ...options, transport: end('page', toReader) });
  const store = createStore((state = 0) => state, applyMiddleware(middleware));
  middleware.run(pingEpic);
  const reader = new Reader(false);
  const carry = () => {
    while (toReader.length + toPage.length > 0) {
      for (const message of toPage.splice(0)) ends.page(message);
      for (const message of toReader.splice(0)) ends.reader?.(message);
    }
  };
  return {
    reader,
    store,
    toReader,
    carry,
    attach: () => reader.attach(end('reader', toPage), 'top'),
    ping(count) {
      for (let index = 0; index < count; index++) store.dispatch({ type: 'PING' });
    },
    report() {
      carry();
      reader.stores[0].flush();
      carry();
      return reportOf(reader.stores[0].recording);
    },
  };
}

test('nothing is posted until a reader asks, and then it gets the start', () => {
  const line = connect();
  line.ping(600);
  expect(line.toReader).toEqual(['{"type":"ready"}']);
  line.attach();
  expect(line.report()).toMatchObject({ actions: { length: 1200 }, dropped: 0 });
});

test('a full ring drops the oldest events, counts them, and keeps the structure', () => {
  const line = connect({ maxEvents: 100 });
  line.ping(500);
  line.attach();
  const { actions, dropped, epics } = line.report();
  const { events } = line.reader.stores[0].recording;
  expect(events.next - events.first).toBeLessThanOrEqual(100);
  expect(dropped).toBe(events.first - 1);
  expect(epics).toMatchObject([{ name: 'pingEpic', status: 'running' }]);
  expect(actions.at(-1)).toMatchObject({ type: 'PONG', trigger: actions.length - 1 });
});

test('the page waits for a slow reader, and a gap is counted', () => {
  const line = connect({ maxEvents: 100 });
  line.attach();
  line.carry();
  line.ping(500);
  expect(line.toReader.length).toBeLessThanOrEqual(18);
  const { dropped } = line.report();
  const { events } = line.reader.stores[0].recording;
  const kept = Array.from({ length: events.next }, (_, id) => id).filter((id) => events.has(id));
  expect(dropped).toBeGreaterThan(0);
  expect(kept.length + dropped).toBe(events.next - 1);
});

test('after a lost connection no event is lost or doubled', () => {
  const line = connect();
  const detach = line.attach();
  line.ping(300);
  line.carry();
  line.ping(600);
  line.toReader.shift();
  detach();
  line.attach();
  expect(line.report()).toMatchObject({ actions: { length: 1800 }, dropped: 0 });
});

test('large values never make a message too long', () => {
  const line = connect();
  const payload = () => Array.from({ length: 200 }, () => '\0'.repeat(2000));
  line.attach();
  line.carry();
  for (let index = 0; index < 60; index++) line.store.dispatch({ type: 'BIG', payload: payload() });
  expect(Math.max(...line.toReader.map(({ length }) => length))).toBeLessThan(MAX_MESSAGE_LENGTH);
  expect(line.report().actions).toHaveLength(60);
});

test('malformed and oversized messages are counted and do no harm', () => {
  const line = connect();
  line.attach();
  line.ping(1);
  line.report();
  const { id: store, recording } = line.reader.stores[0];
  const batch = {
    type: 'batch',
    store,
    first: recording.events.next,
    time: 0,
    values: [],
    links: [],
    actions: [],
  };
  const circular = {
    id: 9,
    epic: 1,
    consumer: 9,
    role: 1,
    site: 0,
    position: 0,
    argumentCount: 1,
    family: 'pass',
  };
  const messages = [
    null,
    { type: 'unknown' },
    { ...batch, events: [1] },
    { ...batch, events: [3, 0, 0, 1, 0, 999, 0, 0, 0] },
    { ...batch, events: [3, 0, 0, 1, 0, 0, 0, 1, 0], values: [{ $: 'map', entries: 5 }] },
    { ...batch, events: [], padding: 'x'.repeat(MAX_MESSAGE_LENGTH) },
    { type: 'structure', store, epics: [], sites: [], operators: [circular] },
  ];
  line.toReader.push('{', ...messages.map((message) => JSON.stringify(message)));
  line.ping(1);
  expect(line.report().actions).toHaveLength(4);
  expect(line.reader.rejected).toBe(messages.length + 1);
});

test.each([
  [PROTOCOL_VERSION + 1, 'the Epicscope extension'],
  [PROTOCOL_VERSION - 1, "the app's epicscope package"],
])('a page of protocol %i is told apart, and the older side is named', (version, side) => {
  const line = connect();
  line.attach();
  line.toReader.push(JSON.stringify({ type: 'store', version, store: 'other' }));
  line.carry();
  expect(line.reader.mismatch).toContain(`Update ${side}`);
});

test('the page reads no address that its stacks do not name', async () => {
  const line = connect();
  line.attach();
  line.carry();
  const { createServer } = await import('node:http');
  let requests = 0;
  const server = createServer((_, response) => (requests++, response.end('secret')));
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const text = line.reader.stores[0].readSource(`http://127.0.0.1:${(server.address() as any).port}/app.js`);
  line.carry();
  await expect.poll(() => line.toReader).toHaveLength(1);
  line.carry();
  expect([await text, requests]).toEqual([null, 0]);
  server.close();
});
