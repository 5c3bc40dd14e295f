import { ofType } from 'redux-observable';
import { concatMap, filter, map, mergeMap, of, retry, Subject, switchMap, takeUntil, throwError } from 'rxjs';
import { expect, test } from 'vitest';
import { reading } from '../../instrumentation/testing/reading';
import { recordStore } from '../../instrumentation/testing/record';
import { isAppInner } from './inners';
import { describeCall } from '../queries/calls';
import { contentsOf } from './inner-contents';
import { changesIn, stateAfter } from './state-changes';
import { trafficOf } from '../queries/traffic';

function start(epic, options = {}) {
  const requests = {};
  const api = {
    get: (name) => (requests[name] = new Subject()).asObservable(),
    promised: (name) => Promise.resolve(name.toUpperCase()),
    failing: () => throwError(() => new Error('down')),
  };
  const { store, recording: settle } = recordStore(epic, {
    dependencies: { api },
    recordDependencies: true,
    ...options,
  });
  return {
    requests,
    send: (type, payload?) => store.dispatch({ type, payload }),
    read: async () => {
      const recording = await settle();
      const inners = [...recording.inners].filter((id) => isAppInner(recording, id));
      const calls = (inner) =>
        contentsOf(recording, inner).calls.map((id) => {
          const { name, args, status, results } = describeCall(recording, id);
          return [name, args, status, results.map((result) => recording.valueOf(result))];
        });
      return { recording, inners, calls, ...reading(recording) };
    },
  };
}

test('gives each of several concurrent inners its own calls and values, at any depth', async () => {
  const { send, requests, read } = start((action$, _state$, { api }) =>
    action$.pipe(
      ofType('load'),
      mergeMap(({ payload }) => api.get(payload).pipe(concatMap((id: number) => api.get(`detail ${id}`)))),
      map(() => ({ type: 'done' })),
    ),
  );
  send('load', 'a');
  send('load', 'b');
  requests['b'].next(7);
  requests['b'].complete();
  requests['detail 7'].next('seven');
  const { recording, inners, calls } = await read();
  expect(calls(inners[0])).toEqual([['api.get', ['a'], 'pending', []]]);
  expect(calls(inners[1])).toEqual([
    ['api.get', ['b'], 'completed', [7]],
    ['api.get', ['detail 7'], 'pending', ['seven']],
  ]);
  expect(inners.map((id) => contentsOf(recording, id).values.length)).toEqual([0, 1, 1]);
});

test('tells aborted, resolved and failed calls apart', async () => {
  const { send, read } = start((action$, _state$, { api }) =>
    action$.pipe(
      ofType('get', 'promised', 'failing'),
      switchMap(({ type }) =>
        type === 'failing'
          ? api.failing().pipe(retry({ count: 1, delay: () => new Subject() }))
          : api[type]('x'),
      ),
      map(() => ({ type: 'done' })),
    ),
  );
  send('get');
  send('promised');
  await read();
  send('failing');
  const { inners, calls } = await read();
  expect(inners.slice(0, 3).map((id) => calls(id).map(([name, , status]) => [name, status]))).toEqual([
    [['api.get', 'aborted']],
    [['api.promised', 'resolved']],
    [['api.failing', 'failed']],
  ]);
});

test('names the sources that an inner waits for, or was waiting for when it was cancelled', async () => {
  const { send, read } = start((action$, _state$, { api }) =>
    action$.pipe(
      ofType('load'),
      mergeMap(() =>
        of(1).pipe(
          concatMap(() => api.get('slow')),
          takeUntil(action$.pipe(ofType('abort'))),
        ),
      ),
    ),
  );
  send('load');
  send('abort');
  send('load');
  const { recording, inners, name } = await read();
  const waits = (inner) => contentsOf(recording, inner).waitingOn.map(name);
  expect([waits(inners[0]), waits(inners[2])]).toEqual([
    ['action$', 'get'],
    ['action$', 'get'],
  ]);
});

test("an operator's traffic pairs each input with what became of it", async () => {
  const { send, read } = start((action$) =>
    action$.pipe(
      ofType('n'),
      map(({ payload }) => payload),
      filter((n: number) => n % 2 === 1),
      switchMap((n: number) => of({ type: `odd ${n}` })),
    ),
  );
  for (const n of [1, 2, 3]) send('n', n);
  const { recording, lane, inners } = await read();
  const pairs = (name, limit) =>
    trafficOf(recording, lane(name), limit).passages.map(({ input, output }) => [
      recording.valueOf(input),
      inners.includes(output) ? 'inner' : recording.valueOf(output),
    ]);
  expect(pairs('filter', 5)).toEqual([
    [3, 3],
    [2, undefined],
    [1, 1],
  ]);
  expect(pairs('switchMap', 2)).toEqual([
    [{ type: 'odd 3' }, { type: 'odd 3' }],
    [3, 'inner'],
  ]);
  expect(trafficOf(recording, lane('map'), 2).more).toBe(true);
});

test('finds the state change of an action', async () => {
  const reducer = (state = { user: { name: 'Ada' } }, { type, payload }) =>
    type === 'rename' ? { user: { name: payload } } : state;
  const { send, read } = start((action$) => action$.pipe(ofType('none')), { reducer });
  send('rename', 'Grace');
  send('idle');
  const { recording, action } = await read();
  expect(changesIn(recording, stateAfter(recording, action('rename')))).toEqual([
    { path: ['user', 'name'], before: 'Ada', after: 'Grace' },
  ]);
  expect(stateAfter(recording, action('idle'))).toBe(0);
});
