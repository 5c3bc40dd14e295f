import { describe, expect, test } from 'vitest';
import { bundleForNode, runInNode } from '../testing/node-process';

describe('a second copy of RxJS 7', () => {
  async function search({ load, inspect, report, startStore, warnings, input }) {
    const [rx, ro, redux, { produce }] = ['rxjs-7', 'redux-observable', 'redux', 'immer'].map(load);
    const answer = new rx.Subject();
    const request = (action$) =>
      answer.pipe(
        rx.take(1),
        rx.map(() => ({ type: 'FOUND', isInherited: 'operator' in {} })),
        rx.takeUntil(action$.pipe(ro.ofType('STOP'))),
      );
    const searchEpic = (action$) =>
      action$.pipe(
        ro.ofType('SEARCH'),
        rx.switchMap(() => request(action$)),
      );
    const reducer = (state = {}, { type, isInherited }) =>
      type === 'FOUND'
        ? produce(state, (draft: any) => void Object.assign(draft, { source: 'radio', isInherited }))
        : state;
    const options = { observables: input.namesIt ? [rx.Observable] : [] };
    const { store } = startStore({ libraries: { ro, redux }, epic: searchEpic, reducer }, (target) =>
      inspect(target, options),
    );
    for (const type of ['SEARCH', 'SEARCH', 'STOP', 'SEARCH', 'NOISE']) store.dispatch({ type });
    answer.next(1);
    const { actions, inners, notices } = await report();
    return {
      state: store.getState(),
      trigger: actions.at(-1).trigger,
      inners: inners.map(({ trigger, status, cancelledBy: by }) =>
        [trigger, status, by?.operator, by?.action].join(' ').trim(),
      ),
      notices,
      warnings,
    };
  }
  const answers = {
    state: { source: 'radio', isInherited: false },
    trigger: 4,
    inners: ['1 cancelled switchMap 2', '2 cancelled takeUntil 3', '4 completed'],
  };

  test('gives the right answers with Object.prototype left alone, and a notice names the option', async () => {
    const told = [expect.stringContaining('`observables: [Observable]`')];
    expect(await runInNode(search, { input: {} })).toEqual({ ...answers, notices: told, warnings: told });
  });

  test('needs no notice once `observables` names it', async () => {
    expect(await runInNode(search, { input: { namesIt: true } })).toEqual({
      ...answers,
      notices: [],
      warnings: [],
    });
  });
});

test('two copies of Epicscope each label their own store', async () => {
  async function twoStores({ load, inspect, report, startStore, input }) {
    const [rx, ro, redux] = ['rxjs', 'redux-observable', 'redux'].map(load);
    const other = load(input.recorder).createRecorder();
    const pingEpic = (action$) =>
      action$.pipe(
        ro.ofType('PING'),
        rx.switchMap(() => rx.of(1).pipe(rx.mapTo({ type: 'PONG' }))),
      );
    const scene = { libraries: { ro, redux }, epic: ro.combineEpics(pingEpic), reducer: () => 0 };
    const first = startStore(scene, inspect);
    const second = startStore(scene, (target) =>
      load(input.entry).inspectEpics(target, { transport: other }),
    );
    // The first copy's hooks are now below the second's.
    first.run((action$) => action$.pipe(rx.skip(9)));
    for (const { store } of [first, second]) store.dispatch({ type: 'PING' });
    return [await report(), await other.report()].map(({ epics, actions }) => [
      epics.map(({ operators }) => operators.join()),
      actions.map(({ epic, trigger }) => `${epic} ${trigger}`),
    ]);
  }
  const input = {
    entry: await bundleForNode('instrumentation/index.ts', 2),
    recorder: await bundleForNode('recording/recorder.ts', 2),
  };
  const actions = ['null null', 'pingEpic 1'];
  expect(await runInNode(twoStores, { input })).toEqual([
    [['ofType,switchMap', 'skip'], actions],
    [['ofType,switchMap'], actions],
  ]);
});
