import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { networkForEachTest, POLLING } from '../../instrumentation/testing/network';
import { APP, createAppWorkspace, load, startApp, warningOf } from './testing/app-store';
import { expectAllToPass, mutate, survivors } from './testing/workspace';

const network = networkForEachTest();
const workspace = await createAppWorkspace();
afterAll(workspace.remove);

/** A request that is overtaken, one that is answered, one that is refused and one that breaks. */
async function record(epic: string, options = {}, extra = {}) {
  // axios looks for XMLHttpRequest as it loads.
  const epics = await import(join(APP, 'web.mjs'));
  const dependencies = { api: { get: (url) => load('rxjs/ajax').ajax.getJSON(url) } };
  const { recorder, store, seen } = startApp(epics[epic], { dependencies, ...options });
  const ask = (path: string) => store.dispatch({ type: 'ask', url: network.origin + path, ...extra });
  ask(`/hold-${epic}`);
  await expect.poll(() => network.seen.join(), POLLING).toContain(`/hold-${epic}`);
  for (const path of ['/pears', '/503', '/drop']) {
    ask(path);
    await expect.poll(() => seen.at(-1), POLLING).not.toBe('ask');
  }
  return recorder;
}

test('a test answers the requests that the epic made itself, and checks them', async () => {
  const names = ['ajaxEpic', 'fromFetchEpic', 'clientEpic', 'axiosEpic', 'injectedEpic'];
  const recorders = {};
  for (const epic of names) recorders[epic] = await record(epic);
  const arrivals = network.seen.length;

  for (const runner of ['node', 'vitest', 'jest'] as const) {
    const tests = {};
    for (const epic of runner === 'node'
      ? names.filter((name) => name !== 'axiosEpic')
      : ['ajaxEpic', 'clientEpic'])
      tests[`${epic}.${runner}.test.js`] = await recorders[epic].toTest({ epic, runner });
    expectAllToPass(await workspace.run(runner, tests), tests);
  }
  // In a process that has loaded axios with no XMLHttpRequest, it goes by Node's sockets, and is stopped there.
  const [axios, injected] = await Promise.all(
    ['axiosEpic', 'injectedEpic'].map((epic) => recorders[epic].toTest({ epic, runner: 'node' })),
  );
  expectAllToPass(await workspace.run('node', { 'axios.test.js': axios }), { 'axios.test.js': axios });
  const shared = await workspace.run('node', { 'first.test.js': injected, 'second.test.js': axios });
  expect(shared['second.test.js'].error).toContain('This test reaches no network.');
  expect(await recorders['injectedEpic'].toTest({ epic: 'injectedEpic' })).not.toContain('fakeXhr');

  const source = readFileSync(join(APP, 'web.mjs'), 'utf8');
  const mutants = {};
  const changes = [
    ['ajaxEpic', 'ajax.post', 'ajax.put'],
    ['ajaxEpic', 'size: 1', 'size: 2'],
    ['ajaxEpic', 'switchMap(', 'mergeMap('],
    ['fromFetchEpic', 'switchMap(', 'mergeMap('],
    ['clientEpic', 'post(url', "post(url + '/more'"],
  ];
  for (const [index, [epic, ...change]] of changes.entries()) {
    await workspace.write(
      `web-${index}.mjs`,
      `import { mergeMap } from 'rxjs';\n${mutate(source, epic, change)}`,
    );
    mutants[`mutant-${index}.test.js`] = await recorders[epic].toTest({
      epic,
      runner: 'node',
      importFrom: `./web-${index}.mjs`,
    });
  }
  expect(survivors(await workspace.run('node', mutants))).toEqual([]);
  expect(network.seen).toHaveLength(arrivals);
});

test('bodies are recorded under redact, and only with recordDependencies', async () => {
  const redacted = await record('clientEpic', { redact: ['password'] }, { password: 'hunter2' });
  expect(await redacted.save()).not.toContain('hunter2');
  expect(warningOf(await redacted.toTest({ epic: 'clientEpic' }))).toMatch(
    /body of POST \S+\.password was redacted/,
  );

  const plain = await record('ajaxEpic', { recordDependencies: false });
  expect(await plain.save()).not.toContain('"sent"');
  const code = await plain.toTest({ epic: 'ajaxEpic' });
  expect(warningOf(code)).toContain('Record again with recordDependencies: true');
  expect(code).toContain('test.skip(');
});
