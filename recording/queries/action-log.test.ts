import fc from 'fast-check';
import { ofType } from 'redux-observable';
import { map, mergeMap, Subject, take } from 'rxjs';
import { expect, test } from 'vitest';
import { reading } from '../../instrumentation/testing/reading';
import { recordStore } from '../../instrumentation/testing/record';
import { ActionLog } from './action-log';

const NO_FILTER = { search: '', hiddenTypes: [] };

/** `reply(name, type)` makes the epic answer the action whose payload is `name`. */
function start() {
  const replies = {};
  const answerer = (action$) => action$.pipe(mergeMap(({ payload }) => (replies[payload] = new Subject())));
  const { store, recording } = recordStore(answerer);
  return {
    settle: recording,
    send: (type, payload = type) => store.dispatch({ type, payload }),
    reply: (name, type) => replies[name].next({ type, payload: type }),
  };
}

function lines(recording, { events, depths }) {
  return [...events].map((id, row) => ' '.repeat(depths[row]) + recording.actions.get(id).type);
}

async function conversation() {
  const { send, reply, settle } = start();
  send('a');
  send('b', { query: ['Needle'] } as any);
  reply('a', 'a1');
  send('c');
  reply('a1', 'a11');
  reply('a', 'a2');
  const recording = await settle();
  const logOf = (filter) => {
    const log = new ActionLog(recording, { ...NO_FILTER, ...filter });
    log.update();
    return log;
  };
  return { recording, logOf, ...reading(recording) };
}

test('lists actions in order, or each under its trigger', async () => {
  const { recording, logOf, action } = await conversation();
  const log = logOf({});
  expect(lines(recording, log.flat())).toEqual(['a', 'b', 'a1', 'c', 'a11', 'a2']);
  expect(lines(recording, log.tree(new Set()))).toEqual(['a', ' a1', '  a11', ' a2', 'b', 'c']);
  const folded = log.tree(new Set([action('a1')]));
  expect(lines(recording, folded)).toEqual(['a', ' a1', ' a2', 'b', 'c']);
  expect([...folded.descendants]).toEqual([3, 1, 0, 0, 0]);
});

test('searches types, epics and payloads, and the tree keeps the triggers of a match', async () => {
  const { recording, logOf } = await conversation();
  expect(lines(recording, logOf({ search: 'needle' }).flat())).toEqual(['b']);
  expect(lines(recording, logOf({ search: 'ANSWERER', hiddenTypes: ['a2'] }).flat())).toEqual(['a1', 'a11']);
  expect(lines(recording, logOf({ search: 'a11' }).tree(new Set()))).toEqual(['a', ' a1', '  a11']);
});

test('read bit by bit, across clears, the tree is that of a plain recursive walk', async () => {
  const step = fc.oneof({ weight: 8, arbitrary: fc.nat(30) }, fc.constant('send'), fc.constant('clear'));
  await fc.assert(
    fc.asyncProperty(fc.array(step, { minLength: 10, maxLength: 30 }), async (steps) => {
      const { send, reply, settle } = start();
      send('0');
      const recording = await settle();
      const log = new ActionLog(recording, NO_FILTER);
      let count = 1;
      for (const each of steps) {
        if (each === 'clear') recording.clear();
        else if (each === 'send') send(String(count++));
        else reply(String((each as number) % count), String(count++));
        await settle();
        log.update();
      }
      const ids = [...recording.actions.ids];
      const collapsed = new Set(ids.filter((id) => id % 5 === 0));
      const parentOf = (id) =>
        ids.includes(recording.events.trigger(id)) ? recording.events.trigger(id) : 0;
      const under = (parent, indent) =>
        ids
          .filter((id) => parentOf(id) === parent && !collapsed.has(parent))
          .flatMap((id) => [indent + recording.actions.get(id)!.type, ...under(id, `${indent} `)]);
      expect(lines(recording, log.tree(collapsed))).toEqual(under(0, ''));
    }),
    { seed: 4, numRuns: 20 },
  );
});

test('a long search comes in slices, and a deep chain needs no stack', async () => {
  const ticks = new Subject<void>();
  const poll = (action$) =>
    action$.pipe(
      ofType('poll'),
      mergeMap(() =>
        ticks.pipe(
          take(1),
          map(() => ({ type: 'poll' })),
        ),
      ),
    );
  const { store, recording: settle } = recordStore(poll);
  store.dispatch({ type: 'poll' });
  for (let round = 0; round < 25_000; round++) ticks.next();
  const log = new ActionLog(await settle(), { ...NO_FILTER, search: 'poll' });
  expect([log.update(), log.update()]).toEqual([false, true]);
  expect(log.tree(new Set()).depths.at(-1)).toBe(25_000);
});
