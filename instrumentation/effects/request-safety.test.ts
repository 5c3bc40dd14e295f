import { applyMiddleware, legacy_createStore as createStore } from 'redux';
import { createEpicMiddleware, ofType } from 'redux-observable';
import * as rx from 'rxjs';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { describeRequest } from '../../recording/analysis/requests';
import { POLLING, recordRequests, networkForEachTest } from '../testing/network';

const builtInFetch = fetch;
const network = networkForEachTest();
const at = (path: string) => network.origin + path;
const nextTask = () => new Promise((resolve) => setImmediate(resolve));

const doing = (work: () => unknown) => (action$) =>
  action$.pipe(ofType('ASK'), rx.tap(work), rx.ignoreElements());

function plainStore(epic) {
  const middleware = createEpicMiddleware();
  const store = createStore(() => null, applyMiddleware(middleware));
  middleware.run(epic);
  return { store };
}

/** Takes these events from the test runner, which would fail on them. */
function hearRejections(): string[] {
  const heard: string[] = [];
  for (const type of ['unhandledRejection', 'rejectionHandled'] as 'unhandledRejection'[]) {
    const listeners = process.listeners(type);
    process.removeAllListeners(type).on(type, () => heard.push(type));
    onTestFinished(() => {
      process.removeAllListeners(type);
      for (const listener of listeners) process.on(type, listener);
    });
  }
  return heard;
}

const WRAPPERS: Record<string, typeof fetch> = {
  'the built-in': builtInFetch,
  'a wrapper that derives a promise': async (...args) => builtInFetch(...args),
  'a wrapper that handles its promise': (...args) => {
    const promise = builtInFetch(...args);
    promise.catch(() => {});
    return promise;
  },
};

describe.each(Object.entries(WRAPPERS))('where fetch is %s', (_, wrapper) => {
  test.each(['never', 'at once', 'later'])(
    'a rejection that is handled %s is reported as before',
    async (when) => {
      const heard = hearRejections();
      async function play(create): Promise<string[]> {
        globalThis.fetch = wrapper;
        let promise!: Promise<unknown>;
        const { store } = create(
          doing(() => {
            promise = fetch(at('/ok'), { signal: AbortSignal.abort() });
            if (when === 'at once') promise.catch(() => {});
          }),
        );
        store.dispatch({ type: 'ASK' });
        await nextTask();
        if (when === 'later') promise.catch(() => {});
        await nextTask();
        return heard.splice(0);
      }
      const plain = await play(plainStore);
      expect(plain.length > 0).toBe(
        when !== 'at once' && wrapper !== WRAPPERS['a wrapper that handles its promise'],
      );
      expect(await play(recordRequests)).toEqual(plain);
    },
  );
});

test("a wrapper's promise that nothing waits for is said to be so, until something does", async () => {
  globalThis.fetch = WRAPPERS['a wrapper that derives a promise'];
  let promise!: Promise<Response>;
  const { ask, recording, expectLines } = recordRequests(doing(() => (promise = fetch(at('/ok')))));
  ask('/');
  await expect.poll(() => network.seen, POLLING).toEqual(['GET /ok']);
  const recorded = await recording();
  expect(describeRequest(recorded, recorded.requests.at(0)).isUnawaited).toBe(true);
  expect(await (await promise).json()).toEqual({ url: '/ok' });
  await expectLines('GET /ok 200 ←1');
});

test("the app's microtasks keep their order", async () => {
  async function play(create): Promise<string[]> {
    globalThis.fetch = () => Promise.resolve(new Response('1'));
    const order: string[] = [];
    const { store } = create((action$) =>
      action$.pipe(
        ofType('ASK'),
        rx.mergeMap(async () => {
          await fetch('/a');
          order.push('a');
          await fetch('/b').then(() => order.push('b'));
          return { type: 'DONE' };
        }),
      ),
    );
    store.subscribe(() => order.push('action'));
    store.dispatch({ type: 'ASK' });
    for (let round = 0; round < 12; round++) order.push(`${await Promise.resolve(round)}`);
    return order;
  }
  expect(await play(recordRequests)).toEqual(await play(plainStore));
});

test('a mock stays a mock, and the epic gets its very promise and an unread body', async () => {
  const response = new Response('body', { status: 201 });
  const promise = Promise.resolve(response);
  globalThis.fetch = vi.fn();
  const init = { method: 'POST' };
  let got: unknown;
  const { ask, expectLines } = recordRequests(doing(() => (got = fetch('/a', init))));
  vi.mocked(fetch).mockReturnValue(promise);
  ask('/');
  expect(got).toBe(promise);
  expect(await got).toBe(response);
  expect([Object.getPrototypeOf(promise), Reflect.ownKeys(promise).includes('then')]).toEqual([
    Promise.prototype,
    false,
  ]);
  expect(fetch).toHaveBeenCalledExactlyOnceWith('/a', init);
  await expectLines('POST /a 201 ←1');
  expect(response.bodyUsed).toBe(false);
});

test('a wrapper that the app adds later stays in place, and a second store does not double its requests', async () => {
  recordRequests(doing(() => {}));
  const inner = fetch;
  const wrapper = vi.fn((url) => inner(url));
  globalThis.fetch = wrapper;
  const { ask, expectLines } = recordRequests(doing(() => fetch(at('/ok')).then(() => {})));
  ask('/');
  await expectLines('GET /ok 200 ←1');
  expect(wrapper).toHaveBeenCalledOnce();
});

test.each<[string, () => unknown, string]>([
  ['gives nothing', () => undefined, 'pending'],
  ['resolves to nothing', () => Promise.resolve(), 'answered'],
  ['gives a frozen promise', () => Object.freeze(Promise.resolve(new Response())), 'pending'],
  ['throws', () => JSON.parse(''), 'failed'],
])('a mock that %s does not stop the recording', async (_, mock, outcome) => {
  globalThis.fetch = mock as any;
  const { ask, expectLines } = recordRequests(doing(() => (async () => await fetch('/a'))().catch(() => {})));
  ask('/');
  await expectLines(`GET /a ${outcome} ←1`);
});

test('wrong arguments are refused by fetch itself', async () => {
  const errors: unknown[] = [];
  const { ask, expectLines } = recordRequests(
    doing(() =>
      [undefined, Object.create(null)].forEach((input) => fetch(input).catch((error) => errors.push(error))),
    ),
  );
  ask('/');
  await expect.poll(() => errors, POLLING).toEqual([expect.any(TypeError), expect.any(TypeError)]);
  await expectLines();
});

test('the hooked built-ins look as they did', () => {
  const looks = () => {
    class Reconnecting extends WebSocket {}
    const socket = new Reconnecting(`${network.socketOrigin}/hold`);
    const [send, open] = ['send', 'open'].map((key) => XMLHttpRequest.prototype[key]);
    return [
      [fetch, send, open, WebSocket].map(({ name, length }) => [name, length]),
      [WebSocket.OPEN, WebSocket.prototype.constructor === WebSocket, socket instanceof Reconnecting],
      Object.keys(XMLHttpRequest.prototype),
    ];
  };
  const before = looks();
  recordRequests(doing(() => {}));
  expect(looks()).toEqual(before);
});

test('a flood of promises queues a bounded number of markers, and later requests are followed again', async () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  onTestFinished(() => void vi.useRealTimers());
  globalThis.fetch = async () => new Response();
  const { ask, lines } = recordRequests((action$) =>
    action$.pipe(
      ofType('ASK'),
      rx.mergeMap(async ({ path }: any) => fetch(await path)),
      rx.ignoreElements(),
    ),
  );
  for (let count = 0; count < 1000; count++) ask('/flood');
  await nextTask();
  expect(await lines()).toEqual(Array.from({ length: 250 }, (_, index) => `GET /flood 200 ←${index + 1}?`));
  vi.advanceTimersByTime(1000);
  ask('/calm');
  await nextTask();
  expect((await lines()).slice(250)).toEqual(['GET /calm 200 ←1001?']);
});

test('a `recordRequests` that only looks false is refused', () => {
  expect(() => recordRequests(null, { recordRequests: 'false' })).toThrow(
    '`recordRequests` must be a boolean',
  );
});
