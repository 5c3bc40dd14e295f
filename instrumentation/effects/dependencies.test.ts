import { ofType } from 'redux-observable';
import { asyncScheduler, catchError, defer, map, mergeMap, NEVER, of, Subject, switchMap } from 'rxjs';
import { expect, test } from 'vitest';
import { Kind, Outcome } from '../../recording/protocol';
import { preview } from '../../recording/model/snapshots';
import { recordStore } from '../testing/record';

class Counter {
  #count = 0;
  add(step) {
    return (this.#count += step);
  }
  get count() {
    return this.#count;
  }
}

/** Each call with what became of it, after `use` has run for two actions. */
async function callsOf(dependencies, use, flatten: any = mergeMap) {
  const epic = (action$, _, deps) =>
    action$.pipe(
      ofType('IN'),
      flatten(() => defer(() => use(deps)).pipe(catchError(() => []))),
      map(() => ({ type: 'OUT' })),
    );
  const app = recordStore(epic, { dependencies, recordDependencies: true });
  app.store.dispatch({ type: 'IN' });
  app.store.dispatch({ type: 'IN' });
  await new Promise(setImmediate);
  const recording = await app.recording();
  const { events } = recording;
  const show = (id) => (events.valueOwner(id) ? preview(recording.valueOf(id)) : '');
  return Array.from({ length: events.next }, (_, id) => id)
    .filter((id) => events.kind(id) === Kind.Call)
    .map((id) => {
      const { path, args } = recording.valueOf(id) as any;
      const outcomes = events
        .effects(id)
        .map((outcome) => `${Outcome[events.detail(outcome)]} ${show(outcome)}`.trim());
      return `${recording.epicOf(id) ? '' : 'no epic: '}${path.join('.')}${args ? `(${args.join()})` : ''}: ${outcomes.join(', ')}`;
    });
}

test('an observable is aborted when its inner is cancelled', async () => {
  expect(
    await callsOf(
      { api: { search: () => NEVER.pipe(map(String)) } },
      ({ api }) => api.search('rx'),
      switchMap,
    ),
  ).toEqual(['api.search(rx): Observable, Subscribed, Aborted', 'api.search(rx): Observable, Subscribed']);
});

test('a class with private fields, inside a frozen object, keeps working', async () => {
  const counter = new Counter();
  const calls = await callsOf(Object.freeze({ counter }), (deps) => {
    expect(deps.counter).toBeInstanceOf(Counter);
    return of(deps.counter.add(2));
  });
  expect(calls).toEqual(['counter.add(2): Returned 2', 'counter.add(2): Returned 4']);
  expect(counter.count).toBe(4);
});

test.each(['call', 'apply', 'bind', 'toString'])('a method named %s keeps its object', async (name) => {
  class Client {
    #prefix = 'v1/';
    [name](path) {
      return of(this.#prefix + path);
    }
  }
  const calls = await callsOf({ rpc: new Client() }, ({ rpc }) => rpc[name]('ping'));
  expect(calls[0]).toBe(`rpc.${name}(ping): Observable, Subscribed, Emitted "v1/ping", Completed`);
});

test("a function's own call, apply and bind still work, and are recorded", async () => {
  const twice = (number) => number * 2;
  const use = ({ twice }) => of(twice.call(null, 1) + twice.apply(null, [2]) + twice.bind(null, 3)());
  expect((await callsOf({ twice }, use)).slice(0, 3)).toEqual([
    'twice(1): Returned 2',
    'twice(2): Returned 4',
    'twice(3): Returned 6',
  ]);
});

test('throws, rejections and calls after an await', async () => {
  const dependencies = {
    load: async () => 'token',
    save: () => Promise.reject(new Error('full')),
    check: () => {
      throw new Error('no');
    },
  };
  const calls = await callsOf(dependencies, async ({ load, save, check }) =>
    save(await load())
      .catch(() => 0)
      .then(() => check),
  );
  expect(new Set(calls)).toEqual(
    new Set(['load(): Promise, Emitted "token"', 'save(token): Promise, Failed Error: full']),
  );
  expect((await callsOf(dependencies, ({ check }) => check()))[0]).toBe('check(): Threw Error: no');
});

test('a promise is the same one, and settles on the same tick', async () => {
  const promise = Promise.resolve();
  const order: string[] = [];
  await callsOf({ load: () => promise }, ({ load }) => {
    expect(load()).toBe(promise);
    void load().then(() => order.push('dependency'));
    void Promise.resolve().then(() => order.push('other'));
    return [];
  });
  expect(order).toEqual(['dependency', 'other', 'dependency', 'other']);
});

test('data, streams and schedulers are handed over as they are', async () => {
  const dependencies = { config: { pageSize: 5 }, socket$: new Subject(), scheduler: asyncScheduler };
  const seen: unknown[] = [];
  const calls = await callsOf(
    dependencies,
    (deps) => (seen.push(...Object.values(deps)), deps.socket$),
    switchMap,
  );
  for (const [index, value] of Object.values(dependencies).entries()) expect(seen[index]).toBe(value);
  expect(calls).toEqual(
    expect.arrayContaining(['config: Returned {pageSize: 5}', 'socket$: Subscribed, Aborted']),
  );
});

test('members behind a getter or a lazy proxy are recorded', async () => {
  const client = { list: () => 'pears' };
  const dependencies = {
    lazy: new Proxy<any>({ client: undefined }, { get: (_, key) => (key === 'client' ? client : undefined) }),
    late: {
      get client() {
        return client;
      },
    },
  };
  const calls = await callsOf(dependencies, ({ lazy, late }) => [lazy.client.list(), late.client.list()]);
  expect(calls.slice(0, 2)).toEqual([
    'lazy.client.list(): Returned "pears"',
    'late.client.list(): Returned "pears"',
  ]);
});

test("a service that a dependency gives is the very same object, and only the epic's calls of it are recorded", async () => {
  const [counter, frozen, empty] = [new Counter(), Object.freeze({ read: () => 1 }), {}];
  const seen: unknown[] = [];
  const calls = await callsOf({ open: () => counter, fixed: () => frozen, empty }, (deps) => {
    seen.push(deps.open(), deps.fixed(), deps.empty);
    new Counter().add(5);
    return of(deps.open().add(2));
  });
  for (const [index, value] of [counter, frozen, empty].entries()) expect(seen[index]).toBe(value);
  expect(Object.keys(counter)).toEqual([]);
  expect(calls.filter((call) => call.startsWith('add'))).toEqual([
    'add(2): Returned 2',
    'add(2): Returned 4',
  ]);
});
