import { afterEach, beforeEach, expect, vi } from 'vitest';
import { startApi } from './api-server';
import { recordStore } from './record';
import { loaderFor } from './setups';

/** For each test: a server, and jsdom's XMLHttpRequest and WebSocket, which really connect to it. */
export function networkForEachTest() {
  const network = {} as Awaited<ReturnType<typeof startApi>> & { axios: any; socketOrigin: string };
  let window: any;
  beforeEach(async () => {
    const load = await loaderFor('requests');
    const { JSDOM, VirtualConsole } = load('jsdom');
    Object.assign(network, await startApi());
    ({ window } = new JSDOM('', { url: network.origin, virtualConsole: new VirtualConsole() }));
    vi.stubGlobal('XMLHttpRequest', window.XMLHttpRequest);
    vi.stubGlobal('WebSocket', window.WebSocket);
    vi.stubGlobal('fetch', fetch);
    network.axios = load('axios');
    network.socketOrigin = network.origin.replace('http', 'ws');
  });
  afterEach(async () => {
    window.close();
    await network.close();
    vi.unstubAllGlobals();
  });
  return network;
}

/** A store, and its requests as `GET /users 200 ←1`, where 1 is the trigger and `?` marks a guess. */
export function recordRequests(epic, options?: object) {
  const recorded = recordStore(epic, options);
  async function lines(): Promise<string[]> {
    const { requests, fault } = await recorded.report();
    expect(fault).toBeNull();
    return requests.map(({ method, url, status, outcome, trigger, guessed }) => {
      const path = url.replace(/^\w+:\/\/127[\d.:]+/, '');
      return `${method} ${path} ${status ?? outcome} ←${trigger}${guessed ? '?' : ''}`;
    });
  }
  return {
    ...recorded,
    lines,
    ask: (path: string) => recorded.store.dispatch({ type: 'ASK', path }),
    expectLines: (...expected: string[]) => expect.poll(lines, POLLING).toEqual(expected),
  };
}

export const POLLING = { interval: 5, timeout: 20_000 };
