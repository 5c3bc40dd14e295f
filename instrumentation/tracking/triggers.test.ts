import * as ro from 'redux-observable';
import * as rx from 'rxjs';
import { describe, expect, test } from 'vitest';
import { MODES, out, play, request } from '../testing/play';
import { ABC, through, triggerTable } from '../testing/trigger-table';

const { ofType } = ro;
const on = (action$, type) => action$.pipe(ofType(type));

describe.each(MODES)('%s', (mode) => {
  describe.each(Object.entries(triggerTable({ rx, ro })))('%s', (_, cases) => {
    test.each(Object.entries(cases))('%s', async (_name, [operators, script, triggers]) => {
      expect((await play({ epic: through({ rx, ro }, operators), script }, mode)).triggers).toBe(triggers);
    });
  });

  test('what scan has gathered contributes', async () => {
    const epic = (action$) =>
      action$.pipe(
        ofType('IN'),
        rx.scan((sum) => sum, 0),
        rx.map(out),
      );
    expect((await play({ epic, script: ABC }, mode)).triggers).toBe('a b+a c+a+b');
  });

  test('a state belongs to the action that made it, when states repeat and wait in the queue', async () => {
    const epic = (action$, state$) =>
      rx.merge(
        on(action$, 'FLIP').pipe(rx.mergeMap(() => ['x', 'y', 'z'].map((tag) => ({ type: 'SET', tag })))),
        state$.pipe(rx.skip(1), rx.map(out)),
      );
    const reducer = (state, { type }) => (type === 'SET' ? Number(state !== 1) : state);
    expect((await play({ epic, reducer, script: 'SET:a NOISE FLIP SET:b' }, mode)).triggers).toBe(
      'a x y z b',
    );
  });

  test('one action object, dispatched again while it is still being delivered', async () => {
    const same = { type: 'SAME' };
    const epic = (action$) =>
      rx.merge(
        on(action$, 'SAME').pipe(
          rx.take(1),
          rx.map(() => same),
        ),
        on(action$, 'SAME').pipe(rx.map(out)),
      );
    const { report } = await play({ epic, script: [({ store }) => store.dispatch(same)] }, mode);
    expect(report.actions.map(({ trigger }) => trigger)).toEqual([null, 1, 2, 1]);
  });

  test('a dispatch inside an epic keeps its epic and trigger, from a subscription made there too', async () => {
    const setUp = ({ run, store }) => {
      const sideDoorEpic = (action$) =>
        on(action$, 'IN').pipe(
          rx.tap(() => store.dispatch(out())),
          rx.tap(() => request(40).subscribe(store.dispatch)),
          rx.ignoreElements(),
        );
      run(sideDoorEpic);
    };
    const { triggers, report } = await play({ setUp, script: 'IN:a IN:b' }, mode);
    expect(triggers).toBe('a b a b');
    expect(
      report.actions.filter(({ type }) => type === 'OUT').map(({ epic, origin }) => `${epic} ${origin}`),
    ).toEqual(Array(4).fill('sideDoorEpic dispatched'));
  });

  test('an output keeps its trigger when an earlier middleware copies it', async () => {
    const middleware = [() => (next) => (action) => next({ ...action, meta: {} })];
    const epic = (action$) => on(action$, 'IN').pipe(rx.mergeMap(() => request(40)));
    expect((await play({ epic, middleware, script: ABC }, mode)).triggers).toBe('a b c');
  });

  test('what a store subscriber dispatches in answer to an output is external', async () => {
    const setUp = ({ run, store }) => {
      run((action$) => on(action$, 'IN').pipe(rx.map(out)));
      store.subscribe(() => store.getState() === 'OUT' && store.dispatch({ type: 'SEEN' }));
    };
    const { report } = await play({ setUp, reducer: (_, { type }) => type, script: 'IN' }, 'middleware');
    expect(report.actions.at(-1)).toMatchObject({
      type: 'SEEN',
      epic: null,
      trigger: null,
      origin: 'external',
    });
  });
});
