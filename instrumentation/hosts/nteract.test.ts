import { inspectEpics } from 'epicscope';
import { afterEach, beforeAll, expect, test, vi } from 'vitest';
import { createLocalReader } from '../../recording/local-reader';
import { reportOf } from '../../recording/report/report';
import type { Report } from '../../recording/report/report-types';
import { loaderFor, type Inspect } from '../testing/setups';

let plainTypes: string[];
let inspected: Awaited<ReturnType<typeof play>>;
let report: Report;

/** Opens two notebooks in quick succession, then runs a slow cell, a quick one, and the slow one again. */
async function play(createNotebookApp, inspect: Inspect) {
  const types: string[] = [];
  const app = createNotebookApp(inspect, (action) => types.push(action.type));
  app.open('first.ipynb');
  await vi.advanceTimersByTimeAsync(100);
  app.open('second.ipynb');
  await vi.advanceTimersByTimeAsync(1000);
  app.connectKernel('second.ipynb');
  for (const cell of [0, 1, 0]) {
    app.runCell('second.ipynb', cell);
    await vi.advanceTimersByTimeAsync(10);
  }
  await vi.advanceTimersByTimeAsync(1000);
  return { app, types };
}

beforeAll(async () => {
  const { createNotebookApp } = (await loaderFor('nteract'))('./notebook-app.cjs');
  vi.useFakeTimers();
  plainTypes = (await play(createNotebookApp, (same) => same)).types;
  const { transport, settle } = createLocalReader();
  inspected = await play(createNotebookApp, (middleware: any) => inspectEpics(middleware, { transport }));
  report = reportOf(await settle());
});
afterEach(() => void vi.useRealTimers());

const idsOf = (type: string) => report.actions.filter((action) => action.type === type).map(({ id }) => id);

test('the app behaves as on a plain store', () => {
  expect(inspected.types).toEqual(plainTypes);
  expect(report.actions.map(({ type }) => type)).toEqual(plainTypes);
  expect([0, 1].map((cell) => inspected.app.outputsOf('second.ipynb', cell))).toEqual([
    ['sleep(200)'],
    ['sleep(50)'],
  ]);
});

test('every epic has the name that the package exports it under', async () => {
  const exported = (await loaderFor('nteract'))('@nteract/epics');
  const nameOf = (epic) => Object.keys(exported).find((name) => exported[name] === epic);
  expect(exported.allEpics.filter(({ name }) => name === '').length).toBeGreaterThan(5);
  expect(report.epics.map(({ name }) => name)).toEqual(exported.allEpics.map(nameOf));
  expect(report.epics.find(({ name }) => name === 'sendExecuteRequestEpic')?.operators).toEqual([
    'ofType',
    'groupBy',
    'mergeMap',
    'catchError',
  ]);
});

test('the second fetch cancels the first', () => {
  const [first, second] = idsOf('CORE/FETCH_CONTENT');
  expect(report.inners.filter(({ epic }) => epic === 'fetchContentEpic')).toMatchObject([
    { trigger: first, status: 'cancelled', cancelledBy: { operator: 'switchMap', action: second } },
    { trigger: second, status: 'completed' },
  ]);
  expect(report.actions.filter(({ type }) => type === 'CORE/FETCH_CONTENT_FULFILLED')).toMatchObject([
    { epic: 'fetchContentEpic', trigger: second },
  ]);
});

test("a cell's output is triggered by the request for that cell", () => {
  const [slow, quick, slowAgain] = idsOf('SEND_EXECUTE_REQUEST');
  const outputs = report.actions.filter(({ type }) => type === 'APPEND_OUTPUT');
  expect(outputs).toMatchObject([
    { epic: 'sendExecuteRequestEpic', trigger: quick, guessed: false },
    { epic: 'sendExecuteRequestEpic', trigger: slowAgain, guessed: false },
  ]);
  expect(
    report.inners.filter(
      ({ epic, operator }) => epic === 'sendExecuteRequestEpic' && operator === 'switchMap',
    ),
  ).toMatchObject([
    { trigger: slow, status: 'cancelled', cancelledBy: { operator: 'switchMap', action: slowAgain } },
    { trigger: quick, status: 'running' },
    { trigger: slowAgain, status: 'running' },
  ]);
});

test('the one finding is that the first notebook never loads', () => {
  expect(report.fault).toBeNull();
  expect(report.findings).toMatchObject([{ rule: 'cancelled-other-key', epic: 'fetchContentEpic' }]);
});
