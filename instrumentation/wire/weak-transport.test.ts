import { expect, test } from 'vitest';
import { bundleForNode, runInNode } from '../testing/node-process';

test('a reader that waits for an answer learns that the store has been collected', async () => {
  async function askDiscardedStore({ load, startStore, input }) {
    const [rx, ro, redux] = ['rxjs', 'redux-observable', 'redux'].map(load);
    const { inspectEpics, listeningWeakly, createLocalReader } = load(input);
    const { transport, reader } = createLocalReader();
    const inspect = (target) => inspectEpics(target, { transport: listeningWeakly(transport) });
    startStore({ libraries: { ro, redux }, epic: () => rx.NEVER, reducer: () => 0 }, inspect);
    await new Promise(setImmediate);
    (globalThis as any).gc();

    const [store] = reader.stores;
    const stayAlive = setInterval(() => (globalThis as any).gc(), 1);
    const answer = await store.readSource('app.js');
    clearInterval(stayAlive);
    return [answer, store.connected, reader.rejected];
  }
  const input = await bundleForNode('instrumentation/testing/both-ends.ts');
  expect(await runInNode(askDiscardedStore, { flags: ['--expose-gc'], input })).toEqual([null, false, 0]);
});
