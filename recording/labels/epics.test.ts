import { describe, expect, test } from 'vitest';
import { finish } from '../files/steps';
import { writeRecording } from '../files/write';
import { openRecording } from '../recorder';
import { runSource } from './testing/run-source';

const PIPE = `action$.pipe(ofType(type), filter(() => false))`;
const EPIC = `(action$) => ${PIPE}`;
const SHARED = `const type = 'A'; const oneEpic = ${EPIC}; function twoEpic(action$) { return ${PIPE}; }\n`;
const GUARDED = 'export default combineEpics(guard(oneEpic), guard(twoEpic));';
const BOTH = ['oneEpic', 'twoEpic'];

describe.each([
  { title: 'minified, with a map', build: { minify: true } },
  { title: 'with no map', build: { sourcemap: false } },
])('$title', ({ build }) => {
  test.each([
    ['bindings', 'export default combineEpics(oneEpic, twoEpic);', BOTH],
    [
      'a guard',
      `const guard = (epic) => (...args) => epic(...args).pipe(catchError(() => EMPTY)); ${GUARDED}`,
      BOTH,
    ],
    [
      'a guard with a name',
      `function guard(epic) { return function guarded(...args) { return epic.apply(null, args); }; } ${GUARDED}`,
      BOTH,
    ],
    ['a go-between', 'export default combineEpics((a$) => oneEpic(a$), (a$) => twoEpic(a$));', BOTH],
    [
      'a helper that makes the first pipe',
      `const listen = (action$, type) => ${PIPE};
      const leftEpic = (a$) => listen(a$, 'A');
      const follow = (type) => (a$) => listen(a$, type);
      export default combineEpics(leftEpic, follow('B'));`,
      ['leftEpic', 'follow(B)'],
    ],
    [
      'a factory',
      `const replyTo = (type) => ${EPIC}; export default combineEpics(replyTo('A'), replyTo('B'), replyTo('C'), replyTo('D'));`,
      ['replyTo(A)', 'replyTo(B)', 'replyTo', 'replyTo #2'],
    ],
    [
      'a factory that binds its epic',
      `function make(type) { const epic = ${EPIC}; return epic; }
      function build(type) { const loadEpic = ${EPIC}; return loadEpic; }
      export default combineEpics(make('A'), build('A'), build('B'));`,
      ['make(A)', 'loadEpic(A)', 'loadEpic(B)'],
    ],
    [
      'a wrapped binding, a property and a method',
      `const typed = (epic) => epic; const wrappedEpic = typed(${EPIC});
      const all = { search: ${EPIC}, save(action$) { return ${PIPE}; } };
      export default combineEpics(wrappedEpic, all.search, all.save);`,
      ['wrappedEpic', 'search', 'save'],
    ],
    [
      'anonymous functions',
      `const root = combineEpics(${EPIC}, (action$) => action$.pipe(ofType('X', 'Y', 'Z'))); export default root;`,
      ['epic(A)', 'epic(X, Y, …)'],
    ],
    ['one epic run twice', 'export default combineEpics(oneEpic, oneEpic);', ['oneEpic', 'oneEpic #2']],
  ])('%s', async (_, source, names) => {
    expect((await runSource(SHARED + source, { build, actions: ['A', 'B'] })).names).toEqual(names);
  });
});

test('a default export is named for its file', async () => {
  expect((await runSource(`const type = 'A'; export default ${EPIC};`)).names).toEqual(['epics']);
});

test('an epic has the position and the text of its function', async () => {
  const { recording } = await runSource(
    `const type = 'A';\nconst oneEpic = ${EPIC}; export default oneEpic;`,
  );
  expect([...recording.labels.epics.values()]).toMatchObject([
    { source: EPIC, position: { url: 'http://app.test/src/epics.tsx', line: 5, column: 17 } },
  ]);
});

test('a name gains the types that come, and keeps them when the events are cleared', async () => {
  const { names, dispatch, recording } = await runSource(
    `const replyTo = (type) => ${EPIC}; export default replyTo('A');`,
  );
  expect(names).toEqual(['replyTo']);
  expect((await dispatch('B', 'A')).epics[0].name).toBe('replyTo(A)');
  recording.clear();
  expect((await dispatch('B')).epics[0].name).toBe('replyTo(A)');
});

test('with no source, the stack gives the names', async () => {
  const source = `${SHARED} const guard = (epic) => (...args) => epic(...args); ${GUARDED}`;
  expect((await runSource(source, { readable: false })).names).toEqual(BOTH);
});

test("an action's call site is the app's caller, past its own middleware", async () => {
  const { recording, report } = await runSource(
    `export default () => NEVER;
    const thunk = (store) => (next) => (action) => typeof action === 'function' ? action(store.dispatch) : next(action);
    function logger() { return function (forward) { return function (action) { return forward(action); }; }; }
    export const middleware = [thunk, logger];
    const load = () => (dispatch) => [1].forEach(() => dispatch({ type: 'LOAD' }));
    export function start(store) {
      store.dispatch({ type: 'CLICK' });
      store.dispatch(load());
    }`,
    { build: { minify: true } },
  );
  expect(report.actions.map(({ callSite }) => callSite?.line)).toEqual([10, 8]);
  expect([...recording.labels.sites.values()].map(({ functionName }) => functionName)).toEqual([
    'start',
    'load',
  ]);
});

test.each([
  ['with a map', {}],
  ['minified', { minify: true, sourcemap: false }],
])('names and labels are the same in a reopened file, %s', async (_, build) => {
  const { recording, report, names } = await runSource(
    `${SHARED} const replyTo = (type) => ${EPIC}; export default combineEpics(oneEpic, replyTo('B'), replyTo('C'), replyTo('D'));`,
    { build, actions: ['A', 'B'] },
  );
  const reopened = await openRecording(finish(writeRecording(recording)).join(''));
  expect(new Set(names).size).toBe(4);
  expect(await reopened.report()).toEqual(report);
});
