import { expect, test } from 'vitest';
import { readRecording } from '../files/read';
import { finish } from '../files/steps';
import { writeRecording } from '../files/write';
import { descendantsOf } from '../analysis/descendants';
import { flowCountsOf } from '../queries/flow-counts';
import { reportOf } from '../report/report';
import { onAsk, runApp, type App } from './testing/run-app';

const epics = onAsk('mergeMap(async ({ ms }) => { await sleep(ms); store.dispatch(out()); })');

test('a saved file holds the claims and their guesses', async () => {
  const { recording, outputs } = await runApp({ epics, script: ['ASK:a', 5, 'ASK:b'] });
  const opened = finish(readRecording(finish(writeRecording(recording)).join('')));
  expect(outputs()).toEqual(['askEpic a?', 'askEpic b']);
  expect(reportOf(opened)).toEqual(reportOf(recording));
  const ids = Array.from({ length: recording.events.next }, (_, id) => id);
  expect(ids.map((id) => recording.events.effects(id))).toEqual(ids.map((id) => opened.events.effects(id)));
});

test('what was derived before a claim is derived again', async () => {
  const { recording, play, flush, resolve } = await runApp({ epics, script: [] });
  const derived = () => ({
    outputs: flowCountsOf(recording).outputs.size,
    findings: reportOf(recording).findings.map(({ message }) => message),
  });
  await play('ASK:a', 50);
  flush();
  expect(derived()).toEqual({ outputs: 0, findings: [] });

  await resolve();
  expect(derived()).toEqual({
    outputs: 1,
    findings: [expect.stringContaining('with OUT in mergeMap on ASK,')],
  });
  const [ask, output] = recording.actions.ids;
  expect(descendantsOf(recording, ask).ids).toContain(output);
});

test('a finding does not name a trigger that is a guess', async () => {
  const { recording } = await runApp({ epics, script: ['ASK:a', 'ASK:b'] });
  expect(reportOf(recording).findings).toMatchObject([
    { message: expect.stringContaining('in mergeMap, so') },
  ]);
});

test('a stack that has been read is judged on arrival, so that no view starts again', async () => {
  const { recording, play, flush, resolve, outputs } = await runApp({ epics, script: ['ASK:a'] });
  const { revision } = recording;
  await play(({ store }) => store.dispatch({ type: 'FROM_A_NEW_PLACE' }), 'ASK:b', 50);
  flush();
  expect(outputs()).toEqual(['askEpic a', 'askEpic b']);
  await resolve();
  expect(recording.revision).toBe(revision);
});

test('a helper is claimed once the other epic that uses it has started', async () => {
  const { outputs, play, resolve } = await runApp({
    epics: `const load = () => sleep(20).then(() => store.dispatch(out()));
      export const lazyEpic = (action$) => action$.pipe(ofType('TELL'), mergeMap(() => load()), ignoreElements());
      ${onAsk('mergeMap(() => load())')}`,
    script: ['ASK:a'],
  });
  expect(outputs()).toEqual(['external']);
  await play(({ run, lazyEpic }) => run(lazyEpic), 'TELL:b', 50);
  await resolve();
  expect(outputs()).toEqual(['askEpic a', 'lazyEpic b']);
});

/** On redux-observable 0.x, the page knows the epic by the store that it was given, and knows no cause. */
async function outputsOnLegacyStore(app: App): Promise<string[]> {
  return (await runApp({ ...app, fixture: 'rxjs-5', mode: '0.x' })).outputs();
}

const files = {
  commands: `export const exec = (given, ms) => sleep(ms).then(() => given.dispatch(out()));
    export const start = (given) => void sleep(20).then(() => given.dispatch(out()));`,
};
const importing = (operators: string) =>
  `import { exec, start as begin } from 'commands'; ${onAsk(operators).replace('state$', 'given')}`;

test.each<[string, string, App['script'], string[]]>([
  ['its one open inner', 'mergeMap(({ ms }) => exec(given, ms))', ['ASK:a', 50, 'ASK:b'], ['a', 'b']],
  ['a guess among several', 'mergeMap(({ ms }) => exec(given, ms))', ['ASK:a:50', 'ASK:b:10'], ['b?', 'a']],
  ['a guess where it has no inners', 'tap(() => begin(given))', ['ASK:a'], ['a?']],
  [
    'a guess once that code has outlived an inner',
    'mergeMap(({ ms }) => (begin(given), sleep(ms)))',
    ['ASK:a:1', 50, 'ASK:b:1', 10, 'ASK:c:100'],
    ['a?', 'c?', 'c?'],
  ],
])(
  'where the page knows the epic and the stack shows none of it, the cause is %s',
  async (_, operators, script, tags) => {
    const outputs = await outputsOnLegacyStore({ files, epics: importing(operators), script });
    expect(outputs).toEqual(tags.map((tag) => `askEpic ${tag}`));
  },
);

test('where the page knows the epic, another from the same factory is no rival', async () => {
  const outputs = await outputsOnLegacyStore({
    epics: `const make = (type) => (action$, given) => action$.pipe(ofType(type),
        mergeMap(async ({ ms }) => { await sleep(ms); if (type === 'ASK') given.dispatch(out()); }), ignoreElements());
      export default combineEpics(make('ASK'), make('TELL'));`,
    script: ['ASK:a', 'TELL:b:100'],
  });
  expect(outputs).toEqual(['make(ASK) a']);
});
