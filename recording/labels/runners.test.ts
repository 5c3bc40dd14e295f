import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { ofType } from 'redux-observable';
import { debounceTime, map } from 'rxjs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { installFixture } from '../../e2e/fixtures/install';
import { recordStore } from '../../instrumentation/testing/record';

const APP = `import { applyMiddleware, createStore } from 'redux';
import { createEpicMiddleware, ofType } from 'redux-observable';
import { debounceTime, map } from 'rxjs';
import { createRecorder, inspectEpics } from './epicscope';
interface Unused { lines: 'that the compiler drops' }
const searchEpic = (action$: any) =>
  action$.pipe(ofType('SEARCH'), debounceTime(5), map(() => ({ type: 'FOUND' })));
export function report() {
  const transport = createRecorder();
  const middleware = inspectEpics(createEpicMiddleware(), { transport });
  createStore(() => 0, applyMiddleware(middleware));
  middleware.run(searchEpic);
  return transport.report();
}`;
const WRITE_REPORT = `require('./app').report().then((report) => require('fs').writeFileSync('report.json', JSON.stringify(report)))`;
const SEARCH_EPIC = { name: 'searchEpic', operators: ['ofType', 'debounceTime', 'map'] };

const folder = realpathSync(mkdtempSync(join(tmpdir(), 'epicscope runners ')));
let modules: string;

beforeAll(async () => {
  modules = join(await installFixture('test-runners'), 'node_modules');
  const typescript = createRequire(join(await installFixture('bundlers'), 'package.json'))('typescript');
  const { outputText, sourceMapText } = typescript.transpileModule(APP, {
    fileName: 'app.ts',
    compilerOptions: { module: 'commonjs', target: 'es5', sourceMap: true },
  });
  const files = {
    'package.json': '{}',
    'app.ts': APP,
    'app.js': outputText,
    'app.js.map': sourceMapText,
    'main.js': WRITE_REPORT,
    'app.test.js': `jest.useFakeTimers();\ntest('report', () => ${WRITE_REPORT});`,
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const contents = "export * from '../../instrumentation'; export * from '../recorder';";
  buildSync({
    stdin: { contents, resolveDir: import.meta.dirname },
    bundle: true,
    format: 'cjs',
    outfile: join(folder, 'epicscope.js'),
  });
});
afterAll(() => rmSync(folder, { recursive: true }));

test.each([
  ['Node', () => ['main.js']],
  ['Node with source maps on', () => ['--enable-source-maps', 'main.js']],
  [
    'Jest',
    () => [
      join(modules, 'jest/bin/jest.js'),
      '--config={"transformIgnorePatterns":["epicscope.js","node_modules"]}',
    ],
  ],
])('CommonJS from TypeScript is labelled in %s', (_, args) => {
  const file = join(folder, 'report.json');
  rmSync(file, { force: true });
  execFileSync(process.execPath, args(), {
    cwd: folder,
    env: { ...process.env, NODE_PATH: modules },
    stdio: 'pipe',
  });
  expect(JSON.parse(readFileSync(file, 'utf8')).epics).toMatchObject([
    { ...SEARCH_EPIC, position: { url: expect.stringMatching(/app\.ts$/), line: 6, column: 20 } },
  ]);
});

test('an epic in a test file is labelled in Vitest', async () => {
  const searchEpic = (action$: any) =>
    action$.pipe(
      ofType('SEARCH'),
      debounceTime(5),
      map(() => ({ type: 'FOUND' })),
    );
  const [epic] = (await recordStore(searchEpic).report()).epics;
  expect(epic).toMatchObject(SEARCH_EPIC);
  const line = readFileSync(import.meta.filename, 'utf8').split('\n')[epic.position!.line - 1];
  expect(line.slice(epic.position!.column - 1)).toBe('(action$: any) =>');
});
