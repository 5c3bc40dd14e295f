import { expect, test } from 'vitest';
import { readRecording } from '../files/read';
import { finish } from '../files/steps';
import { writeRecording } from '../files/write';
import { runSource } from '../labels/testing/run-source';
import { appEpics } from '../model/outline';
import type { Recording } from '../model/recording';
import { runApp } from '../claims/testing/run-app';
import { codeOf, writtenOperatorOf } from '../analysis/epic-code';
import { countsOf } from './operator-counts';

/** Each written operator of the first epic as `name in out dropped cancelled`. */
function margin(recording: Recording): string[] {
  const { text, operators } = codeOf(recording, appEpics(recording)[0].id)!;
  return operators.map((operator) => {
    const counts = Object.values(countsOf(recording, operator)).map((count) => count ?? '-');
    return [text.slice(operator.start, operator.nameEnd), ...counts].join(' ');
  });
}

const SEARCH = `const client = () => of(1).pipe(rx.concatMap(() => NEVER));
const other = 1; const searchEpic = (action$) => action$.pipe(ofType('ASK'), map(() => 1),
    switchMap(() =>
      client().pipe(map(() => ({ type: 'DONE' })), takeUntil(action$.pipe(ofType('STOP')))),
    ),
  );
export default searchEpic;`;
const SCRIPT = ['NOISE', 'ASK', 'ASK', 'NOISE', 'NOISE', 'STOP', 'ASK'];
const COUNTS = [
  'ofType 7 3 4 0',
  'map 3 3 0 0',
  'switchMap 3 0 0 2',
  'client - 0 0 0',
  'map 0 0 0 0',
  'takeUntil 0 0 0 1',
  'ofType - 1 0 0',
];

test('each operator that is written in the epic has its place and its counts, in a file too', async () => {
  const { recording } = await runSource(SEARCH, { actions: SCRIPT });
  expect(margin(recording)).toEqual(COUNTS);
  expect(codeOf(recording, appEpics(recording)[0].id)!.firstLine).toBe(5);
  expect(margin(finish(readRecording(finish(writeRecording(recording)).join(''))))).toEqual(COUNTS);
});

test.each([
  ['no map', { sourcemap: false }],
  ['a map without sources', { sourcesContent: false }],
])('with %s, the operators are found in the script as it runs', async (_, build) => {
  const { recording } = await runSource(SEARCH, { actions: SCRIPT, build });
  expect(margin(recording).map((line) => line.replace(/^.*\.(\w+)/, '$1'))).toEqual(COUNTS);
});

test("an operator of a client is placed at the epic's call of that client", async () => {
  const { recording } = await runSource(SEARCH, { actions: ['ASK'] });
  const code = codeOf(recording, appEpics(recording)[0].id)!;
  const [concatMap] = [...recording.labels.operators].find(([, { name }]) => name === 'concatMap')!;
  const { start, end } = writtenOperatorOf(recording, code, concatMap)!;
  expect(code.text.slice(start, end)).toBe('client()');
});

test.each([
  ['rx.debounce(() => action$.pipe(ofType("GO")))', 'rx.debounce 3 1 1 0'],
  ['rx.exhaustMap(() => NEVER)', 'rx.exhaustMap 3 0 2 0'],
  ['filter((_, index) => index === 1)', 'filter 3 1 2 0'],
  ['rx.bufferCount(2)', 'rx.bufferCount 3 1 0 0'],
  ['rx.concatMap(() => NEVER)', 'rx.concatMap 3 0 0 0'],
  [
    'mergeMap(() => of(1).pipe(mergeMap(() => NEVER))), takeUntil(action$.pipe(ofType("GO")))',
    'takeUntil 0 0 0 2',
  ],
  ['mergeMap(() => rx.range(0, 2).pipe(map((n) => n)))', 'rx.range - 6 0 0'],
  ['mergeMap(() => rx.range(0, 2))', 'rx.range - 6 0 0'],
])('%s counts as %s', async (operators, expected) => {
  const source = `export default (action$) => action$.pipe(ofType('ASK'), ${operators}, rx.ignoreElements());`;
  const { recording } = await runSource(source, { actions: ['ASK', 'ASK', 'GO', 'ASK'] });
  expect(margin(recording)).toContain(expected);
});

test('counts follow new events, and start again after a clear', async () => {
  const { recording, dispatch } = await runSource(SEARCH, { actions: ['ASK'] });
  expect(margin(recording)[0]).toBe('ofType 1 1 0 0');
  await dispatch('NOISE', 'ASK');
  expect(margin(recording)[0]).toBe('ofType 3 2 1 0');
  recording.clear();
  await dispatch('NOISE', 'NOISE', 'ASK');
  expect(margin(recording)[0]).toBe('ofType 3 1 2 0');
});

test('an epic that is a method, and chained operators, are placed too', async () => {
  const epics = `import 'rxjs/Rx';
    const all = { askEpic(action$) { return action$.ofType('ASK')
      .map(() => out()).filter(() => false); } };
    export default all.askEpic;`;
  const { recording } = await runApp({ epics, fixture: 'rxjs-5', mode: '0.x', script: ['ASK:a', 'NOISE:b'] });
  expect(margin(recording)).toEqual(['ofType 2 1 1 0', 'map 1 1 0 0', 'filter 1 0 1 0']);
});

test('a file whose source does not fit its positions shows the text alone', async () => {
  const { recording } = await runSource(SEARCH, { actions: ['ASK'] });
  const { id } = appEpics(recording)[0];
  for (const source of ['} not <code', '() => 1']) {
    recording.labels.epics.get(id)!.source = source;
    recording.structureChanged();
    expect(codeOf(recording, id)).toMatchObject({ text: source, operators: [] });
  }
});
