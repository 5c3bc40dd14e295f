import { combineEpics, ofType } from 'redux-observable';
import * as rx from 'rxjs';
import { ajax } from 'rxjs/ajax';
import { fromFetch } from 'rxjs/fetch';
import { webSocket } from 'rxjs/webSocket';
import { describe, expect, test } from 'vitest';
import { finish } from '../../recording/files/steps';
import { writeRecording } from '../../recording/files/write';
import { openRecording } from '../../recording/recorder';
import { describeRequest, ranOn, requestsIn } from '../../recording/analysis/requests';
import { POLLING, recordRequests, networkForEachTest } from '../testing/network';
import { loaderFor } from '../testing/setups';

const network = networkForEachTest();
const at = (path: string) => network.origin + path;
const arrival = (line: string) => expect.poll(() => network.seen, POLLING).toContain(line);
const quietly = (input) =>
  rx.from(input).pipe(
    rx.ignoreElements(),
    rx.catchError(() => rx.EMPTY),
  );

const asking = (request: (url: string) => unknown, flatten: any = rx.switchMap) =>
  function askEpic(action$) {
    return action$.pipe(
      ofType('ASK'),
      flatten(({ path }) => quietly(request(at(path)))),
    );
  };

function intercepted(adapter: string) {
  const client = network.axios.create({ adapter });
  client.interceptors.request.use((config) => config);
  client.interceptors.request.use(async (config) => {
    config.headers.authorization = await Promise.resolve('Bearer hunter2');
    return config;
  });
  return client;
}

const cancellable = (client, url) =>
  new rx.Observable((subscriber) => {
    const controller = new AbortController();
    client.get(url, { signal: controller.signal }).then(
      () => subscriber.complete(),
      (error) => subscriber.error(error),
    );
    return () => controller.abort();
  });

const CLIENTS: Record<string, { request: (url: string) => unknown; aborts?: true; mark?: '?' }> = {
  ajax: { request: (url) => ajax.getJSON(url), aborts: true },
  'ajax behind a concatMap': {
    request: (url) => rx.of(url).pipe(rx.concatMap((it) => ajax(it))),
    aborts: true,
  },
  fromFetch: { request: (url) => fromFetch(url), aborts: true },
  fetch: { request: (url) => fetch(url) },
  'fetch of a Request, in defer': { request: (url) => rx.defer(() => fetch(new Request(url))) },
  'fetch of a URL, after an await': {
    request: async (url) => fetch(await Promise.resolve(new URL(url))),
    mark: '?',
  },
  axios: { request: (url) => network.axios.get(url, { adapter: 'xhr' }) },
  'axios with interceptors': { request: (url) => intercepted('xhr').get(url), mark: '?' },
  'axios with interceptors, over fetch': { request: (url) => intercepted('fetch').get(url), mark: '?' },
  'axios with interceptors and a signal': {
    request: (url) => cancellable(intercepted('xhr'), url),
    aborts: true,
    mark: '?',
  },
  'axios with interceptors, aborted in finalize': {
    request(url) {
      const controller = new AbortController();
      const answer = intercepted('xhr').get(url, { signal: controller.signal });
      return rx.from(answer).pipe(rx.finalize(() => controller.abort()));
    },
    aborts: true,
    mark: '?',
  },
  'axios with interceptors and a signal, over fetch': {
    request: (url) => cancellable(intercepted('fetch'), url),
    aborts: true,
    mark: '?',
  },
};

describe.each(Object.entries(CLIENTS))('%s', (_, { request, aborts, mark = '' }) => {
  test('requests that start together keep their triggers, inners and outcomes', async () => {
    const { ask, expectLines, recording, report } = recordRequests(asking(request, rx.mergeMap));
    ['/ok', '/503', '/drop', '/hold'].forEach(ask);
    await expectLines(
      `GET /ok 200 ←1${mark}`,
      `GET /503 503 ←2${mark}`,
      `GET /drop failed ←3${mark}`,
      `GET /hold pending ←4${mark}`,
    );
    expect((await report()).requests[1]).toEqual({
      epic: 'askEpic',
      trigger: 2,
      guessed: mark === '?',
      method: 'GET',
      url: at('/503'),
      status: 503,
      outcome: 'answered',
    });
    const recorded = await recording();
    for (const inner of recorded.inners) {
      const triggers = requestsIn(recorded, inner).map((id) => recorded.events.trigger(id));
      expect(triggers).toEqual([recorded.events.trigger(inner)]);
    }
  });

  test(`a cancelled inner's request ${aborts ? 'is aborted' : 'runs on'}`, async () => {
    const { ask, expectLines, recording } = recordRequests(asking(request));
    ask('/hold');
    await arrival('GET /hold');
    ask('/ok');
    await arrival('GET /ok');
    network.release();
    await expectLines(`GET /hold ${aborts ? 'aborted' : 200} ←1${mark}`, `GET /ok 200 ←2${mark}`);
    const recorded = await recording();
    const requests = [...recorded.requests].map((id) => describeRequest(recorded, id));
    expect(requests.map((each) => ranOn(recorded, each))).toEqual([!aborts, false]);
  });

  test('a request that waited in concatMap belongs to the action that waited', async () => {
    const { ask, expectLines, recording } = recordRequests(asking(request, rx.concatMap));
    ['/a', '/b', '/c'].forEach(ask);
    await expectLines(`GET /a 200 ←1${mark}`, `GET /b 200 ←2${mark}`, `GET /c 200 ←3${mark}`);
    const recorded = await recording();
    for (const inner of recorded.inners) expect(requestsIn(recorded, inner)).toHaveLength(1);
  });

  test('each try of a retry is a request', async () => {
    const failing = (url) =>
      rx.concat(
        rx.defer(() => request(url) as any),
        rx.throwError(() => 'again'),
      );
    const { ask, expectLines } = recordRequests(
      asking((url) => failing(url).pipe(rx.retry({ count: 1, delay: 1 }))),
    );
    ask('/ok');
    await expectLines(`GET /ok 200 ←1${mark}`, `GET /ok 200 ←1${mark}`);
  });

  test('an action that the inner emits first does not lose the request', async () => {
    const { ask, expectLines } = recordRequests((action$) =>
      action$.pipe(
        ofType('ASK'),
        rx.debounceTime(1),
        rx.switchMap(({ path }: any) => quietly(request(at(path))).pipe(rx.startWith({ type: 'LOADING' }))),
      ),
    );
    ask('/ok');
    await expectLines(`GET /ok 200 ←1${mark}`);
  });

  test("others' requests are not recorded, whenever they start", async () => {
    const { ask, store, expectLines } = recordRequests(asking(request));
    const theirs: Promise<unknown>[] = [];
    const inEveryRound = async () => {
      for (let round = 0; round < 12; round++) {
        theirs.push(fetch(at('/theirs')), rx.lastValueFrom(ajax(at('/theirs'))));
        await Promise.resolve();
      }
    };
    store.subscribe(inEveryRound);
    const before = inEveryRound();
    ask('/ok');
    await Promise.all([before, inEveryRound(), intercepted('xhr').get(at('/theirs'))]);
    await Promise.all(theirs);
    await expectLines(`GET /ok 200 ←1${mark}`);
  });
});

test('two epics that answer one action each keep their own late request', async () => {
  const other = (action$) =>
    action$.pipe(
      ofType('ASK'),
      rx.mergeMap(() => quietly(intercepted('xhr').post(at('/other')))),
    );
  const { ask, expectLines, report } = recordRequests(
    combineEpics(asking(CLIENTS['axios with interceptors'].request), other),
  );
  ask('/ok');
  await expectLines('GET /ok 200 ←1?', 'POST /other 200 ←1?');
  expect((await report()).requests.map(({ epic }) => epic)).toEqual(['askEpic', 'other']);
});

test("a component that renders a promise's result does not get its request claimed", async () => {
  const { ask, store, expectLines } = recordRequests((action$) =>
    action$.pipe(
      ofType('ASK'),
      rx.mergeMap(async () => ({ type: 'DONE' })),
    ),
  );
  store.subscribe(() => queueMicrotask(() => void fetch(at('/theirs'))));
  ask('/');
  await expect.poll(() => network.seen, POLLING).toHaveLength(2);
  await expectLines();
});

test('a request that waits for the body of another is followed', async () => {
  const { ask, expectLines, recording } = recordRequests(
    asking(async (url) => {
      const first = await (await fetch(url)).json();
      await fetch(at(`${first.url}/next`), { method: 'put' }).then((response) => response.text());
      await fetch(at('/last'));
    }),
  );
  ask('/ok');
  await expectLines('GET /ok 200 ←1', 'PUT /ok/next 200 ←1?', 'GET /last 200 ←1?');
  const recorded = await recording();
  expect(requestsIn(recorded, recorded.inners.at(0))).toHaveLength(3);
});

test.each(['xhr', 'fetch'])(
  'an interceptor that renews a token and asks again is followed, over %s',
  async (adapter) => {
    const client = intercepted(adapter);
    client.interceptors.response.use(null, () => client.post(at('/renew')).then(() => client.get(at('/ok'))));
    const { ask, expectLines } = recordRequests(asking((url) => client.get(url)));
    ask('/401');
    await expectLines('GET /401 401 ←1?', 'POST /renew 200 ←1?', 'GET /ok 200 ←1?');
  },
);

test("requests in a row to a mock that answers at once keep their triggers, and others' stay out", async () => {
  globalThis.fetch = async () => ({ status: 200, json: async () => ({}) }) as any;
  async function twice({ path }) {
    await (await fetch(path)).json();
    await fetch(`${path}/next`);
    return { type: 'DONE' };
  }
  const { ask, expectLines } = recordRequests((action$) => action$.pipe(ofType('ASK'), rx.mergeMap(twice)));
  ['/a', '/b'].forEach(ask);
  for (let round = 0; round < 80; round++) await fetch('/theirs');
  await expectLines('GET /a 200 ←1', 'GET /b 200 ←2', 'GET /a/next 200 ←1?', 'GET /b/next 200 ←2?');
});

test('a wrapper that awaits, between the hooks of two stores, makes one request', async () => {
  recordRequests(asking(fromFetch));
  const wrapped = fetch;
  globalThis.fetch = async (url) => wrapped(await Promise.resolve(url));
  const { ask, expectLines } = recordRequests(asking((url) => fetch(url)));
  ask('/ok');
  await expectLines('GET /ok 200 ←1');
});

test('a fetch is aborted though its options have been given a new signal since', async () => {
  const init: RequestInit = {};
  let controller: AbortController | undefined;
  const { ask, expectLines } = recordRequests(
    asking((url) => {
      controller?.abort();
      controller = new AbortController();
      return fetch(url, Object.assign(init, { signal: controller.signal }));
    }),
  );
  ['/hold', '/ok'].forEach(ask);
  await expectLines('GET /hold aborted ←1', 'GET /ok 200 ←2');
});

test('a request at start-up, in a fallback or in a tap has its epic', async () => {
  const startEpic = () => quietly(fetch(at('/start')));
  const tapEpic = (action$) =>
    action$.pipe(
      ofType('ASK'),
      rx.tap(() => void fetch(at('/tap'))),
      rx.mergeMap(() => ajax(at('/401')).pipe(rx.catchError(() => intercepted('xhr').post(at('/refresh'))))),
      rx.ignoreElements(),
    );
  const { ask, expectLines, report } = recordRequests(combineEpics(startEpic, tapEpic));
  ask('/');
  await expectLines('GET /start 200 ←null', 'GET /tap 200 ←1', 'GET /401 401 ←1', 'POST /refresh 200 ←1?');
  expect((await report()).requests.map(({ epic }) => epic)).toEqual([
    'startEpic',
    'tapEpic',
    'tapEpic',
    'tapEpic',
  ]);
});

test('an XMLHttpRequest that is opened again has dropped its first request', async () => {
  const xhr = new XMLHttpRequest();
  const { ask, expectLines } = recordRequests(asking((url) => (xhr.open('GET', url), xhr.send(), rx.EMPTY)));
  ask('/hold');
  ask('/ok');
  await expectLines('GET /hold aborted ←1', 'GET /ok 200 ←2');
  xhr.open('GET', at('/404'));
  xhr.send();
  await rx.firstValueFrom(rx.fromEvent(xhr, 'loadend'));
  await expectLines('GET /hold aborted ←1', 'GET /ok 200 ←2');
});

test.each(['readystatechange', 'load'])(
  'an XMLHttpRequest that is used again from its %s handler has an answer for each request',
  async (type) => {
    const xhr = new XMLHttpRequest();
    const send = (url) => (xhr.open('GET', url), xhr.send(), rx.EMPTY);
    const { ask, expectLines } = recordRequests(asking(send));
    rx.fromEvent(xhr, type)
      .pipe(rx.first(() => xhr.readyState === 4))
      .subscribe(() => ask('/404'));
    ask('/users');
    await expectLines('GET /users 200 ←1', 'GET /404 404 ←2');
  },
);

test('an XMLHttpRequest that is sent in a later task belongs to the epic that opened it', async () => {
  const { ask, expectLines } = recordRequests(
    asking((url) => {
      const xhr = new XMLHttpRequest();
      xhr.open('GET', url);
      setImmediate(() => xhr.send());
      return rx.fromEvent(xhr, 'load');
    }),
  );
  ask('/ok');
  await expectLines('GET /ok 200 ←1');
});

describe('a WebSocket', () => {
  const socketAt = (url: string) => url.replace('http', 'ws');

  test('opens, fails, or is closed when its inner is cancelled', async () => {
    const { ask, expectLines, recording } = recordRequests(asking((url) => webSocket(socketAt(url))));
    ask('/hold');
    await arrival('WS /hold');
    ask('/feed');
    await expectLines('WS /hold aborted ←1', 'WS /feed 101 ←2');
    ask('/drop');
    await expectLines('WS /hold aborted ←1', 'WS /feed 101 ←2', 'WS /drop failed ←3');
    const recorded = await recording();
    const feed = describeRequest(recorded, recorded.requests.at(1));
    expect([feed.end > 0, ranOn(recorded, feed)]).toEqual([true, false]);
  });

  test('that its inner leaves open runs on', async () => {
    const { ask, expectLines, recording } = recordRequests(
      asking((url) => rx.fromEvent(new WebSocket(socketAt(url)), 'message')),
    );
    ['/a', '/b'].forEach(ask);
    await expectLines('WS /a 101 ←1', 'WS /b 101 ←2');
    const recorded = await recording();
    expect([...recorded.requests].map((id) => ranOn(recorded, describeRequest(recorded, id)))).toEqual([
      true,
      false,
    ]);
  });

  test('whose subject was made before the store is recorded once, and only if an epic opens it', async () => {
    const [ours, theirs] = ['/ours', '/theirs'].map((path) => webSocket(network.socketOrigin + path));
    const channel = ours.multiplex(
      () => 'join',
      () => 'leave',
      () => true,
    );
    theirs.subscribe({ error() {} });
    const { ask, expectLines } = recordRequests(asking(() => rx.merge(channel, theirs), rx.mergeMap));
    ['/', '/'].forEach(ask);
    await expectLines('WS /ours 101 ←1');
  });
});

test.each([
  ['rxjs-6', 'rxjs/operators'],
  ['rxjs-7', 'rxjs/operators'],
])('on %s, a late request and an aborted one keep their triggers', async (fixture, operators) => {
  const load = await loaderFor(fixture);
  const { switchMap, mergeMap, ignoreElements } = load(operators);
  const observable = load('redux-observable');
  const root = observable.combineEpics(
    (action$) =>
      action$.pipe(
        observable.ofType('ASK'),
        switchMap(({ path }) =>
          load('rxjs/ajax').ajax({ url: at(path), createXHR: () => new XMLHttpRequest() }),
        ),
        ignoreElements(),
      ),
    (action$) =>
      action$.pipe(
        observable.ofType('ASK'),
        mergeMap(() => intercepted('xhr').get(at('/late'))),
        ignoreElements(),
      ),
  );
  const { ask, expectLines } = recordRequests(root, { create: observable.createEpicMiddleware });
  ['/hold', '/ok'].forEach(ask);
  await expectLines('GET /hold aborted ←1', 'GET /ok 200 ←2', 'GET /late 200 ←1?', 'GET /late 200 ←2?');
});

describe('what is recorded', () => {
  const fileOf = async (recording) => finish(writeRecording(await recording())).join('');

  test('a file holds the requests, and no header or body', async () => {
    const { ask, expectLines, recording, report } = recordRequests(
      asking((url) =>
        fetch(url, { method: 'POST', body: 'the-body', headers: { a: 'the-header' } }).then(() => 0),
      ),
    );
    ask('/ok');
    await expectLines('POST /ok 200 ←1');
    const file = await fileOf(recording);
    expect((await (await openRecording(file)).report()).requests).toEqual((await report()).requests);
    expect(file).not.toMatch(/the-body|the-header/);
  });

  test.each([
    ['/a?q=1&Token=abc%2F123&z', '/a?q=1&Token=[redacted]&z'],
    ['/a?%74oken=x/y?z&flag&=&token', '/a?%74oken=[redacted]&flag&=&token'],
    [
      '/a?user[token]=abc&token%5B%5D=def&tokens[a]=1',
      '/a?user[token]=[redacted]&token%5B%5D=[redacted]&tokens[a]=1',
    ],
    ['/a?again=known+secret&bad=%E0%A4%A', '/a?again=[redacted]&bad=%E0%A4%A'],
    ['/a/known%20secret?q=1', '[redacted]?q=1'],
    ['//ann:pass@word@host/a@b?c=d#token=e', '//host/a@b?c=d'],
  ])('%s is recorded as %s', async (url, recorded) => {
    globalThis.fetch = async () => new Response();
    const { store, expectLines } = recordRequests(
      asking(() => fetch(url)),
      { redact: ['token'] },
    );
    store.dispatch({ type: 'ASK', token: 'known secret' });
    await expectLines(`GET ${recorded} 200 ←1`);
  });

  test("a query's secret is hidden in the error of its request too", async () => {
    const { ask, expectLines, recording } = recordRequests(
      asking(() => ajax(at('/drop')).pipe(rx.catchError(() => ajax(at('/ok?token=abc%2F123'))))),
      { redact: ['token'] },
    );
    ask('/');
    await expectLines('GET /drop failed ←1', 'GET /ok?token=[redacted] 200 ←1');
    expect(await fileOf(recording)).not.toMatch(/abc(%2F|\/)123/);
  });

  test('with recordRequests off, nothing is hooked or recorded, though another store records', async () => {
    const builtIns = () => [fetch, WebSocket, Reflect.get(XMLHttpRequest.prototype, 'send')];
    const before = builtIns();
    const { ask, expectLines } = recordRequests(asking(fromFetch), { recordRequests: false });
    builtIns().forEach((builtIn, index) => expect(builtIn).toBe(before[index]));
    recordRequests(asking(fromFetch));
    ask('/ok');
    await arrival('GET /ok');
    await expectLines();
  });
});
