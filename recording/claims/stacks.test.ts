import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { onAsk, runApp, type App } from './testing/run-app';

const ONCE = ['ASK:a', 5, 'NOISE:noise'];
const afterAwait = (code: string) => onAsk(`mergeMap(async (action) => { await sleep(20); ${code} })`);
const outputsOf = async (app: Partial<App>) => (await runApp({ script: ONCE, ...app } as App)).outputs();

const CLAIMED: Record<string, Partial<App>> = {
  'after an await': { epics: afterAwait('store.dispatch(out());') },
  'in a then that the callback returns': {
    epics: onAsk('mergeMap(() => sleep(20).then(() => store.dispatch(out())))'),
  },
  'in a catch that the callback returns': {
    epics: onAsk('mergeMap(() => sleep(20).then(() => JSON.parse("")).catch(() => store.dispatch(out())))'),
  },
  "in a timer of a promise that is the epic's inner": {
    epics: onAsk('mergeMap(() => new Promise((done) => setTimeout(() => done(store.dispatch(out())), 20)))'),
  },
  'in defer': {
    epics: onAsk('switchMap(() => defer(async () => { await sleep(20); store.dispatch(out()); }))'),
  },
  'in the fallback of catchError': {
    epics: onAsk(`mergeMap(() => throwError('no').pipe(
      catchError(async () => { await sleep(20); store.dispatch(out()); })))`),
  },
  'in a loop': { epics: afterAwait('[out()].forEach((each) => store.dispatch(each));') },
  'under another name': { epics: afterAwait('const put = store.dispatch; put(out());') },
  "in a helper that only the epic's module has": {
    epics: `function load() { return sleep(20).then(() => store.dispatch(out())); }
      ${onAsk('mergeMap(() => load())')}`,
  },
  "in another module's helper, which the epic calls": {
    files: { toasts: 'const show = () => store.dispatch(out()); export function toast() { show(); }' },
    epics: `import { toast as tell } from 'toasts'; ${afterAwait('tell();')}`,
  },
  "in another module's helper, which the epic awaits": {
    files: { api: 'export async function load() { await sleep(20); store.dispatch(out()); }' },
    epics: `import { load } from 'api'; ${onAsk('mergeMap(async () => { const all = load(); await all; })')}`,
  },
  "in a promise that another module's helper makes": {
    files: { api: 'export const load = () => new Promise((done) => done(store.dispatch(out())));' },
    epics: `import { load } from 'api'; ${afterAwait('load();')}`,
  },
  'in a dependency': {
    epics: `export const dependencies = { toasts: { show() { store.dispatch(out()); } } };
      ${afterAwait('services.toasts.show();')}`,
  },
  "behind the app's own middleware": {
    epics: `export const middleware = [(api) => (next) => (action) => next(action)];
      ${afterAwait('store.dispatch(out());')}`,
  },
  'behind a middleware that passes it on from a callback': {
    epics: `const scope = new (require('node:async_hooks').AsyncResource)('action');
      export const middleware = [(api) => (next) => (action) => scope.runInAsyncScope(() => next(action))];
      ${afterAwait('store.dispatch(out());')}`,
  },
  'in a thunk that is written in the epic': {
    epics: `export const middleware = [
        (api) => (next) => (action) => (typeof action === 'function' ? action(api.dispatch) : next(action))];
      ${afterAwait('store.dispatch((dispatch) => dispatch(out()));')}`,
  },
};

const EXTERNAL: Record<string, Partial<App>> = {
  'a subscriber of the store that answers a late dispatch': {
    epics: `export function start() {
        const stop = store.subscribe(function listener() { if (store.getState() === 4) { stop(); store.dispatch(out()); } });
      }
      ${afterAwait("store.dispatch({ type: 'LATE' });")}`,
  },
  'a bound action creator that is such a subscriber': {
    epics: `import { bindActionCreators } from 'redux';
      let stop;
      const tell = bindActionCreators(() => (stop(), out()), (action) => store.dispatch(action));
      ${afterAwait("stop = store.subscribe(tell); store.dispatch({ type: 'LATE' });")}`,
  },
  'a middleware that answers a late dispatch': {
    epics: `export const middleware = [(api) => (next) => (action) => {
        next(action);
        if (action.type === 'LATE') api.dispatch(out());
      }];
      ${afterAwait("store.dispatch({ type: 'LATE' });")}`,
  },
  "a listener of the app's own emitter": {
    files: {
      events: `const listeners = [];
        export const listen = (listener) => listeners.push(listener);
        export function announce() { for (const each of listeners) each(); }`,
    },
    epics: `import { announce, listen } from 'events';
      export function refresh() { store.dispatch(out()); }
      export const start = () => listen(refresh);
      ${afterAwait('announce();')}`,
  },
  'a stream outside the epics that the epic feeds': {
    epics: `const saved$ = new Subject();
      export const start = () => saved$.pipe(map(out)).subscribe(store.dispatch);
      ${afterAwait('saved$.next();')}`,
  },
  'a callback that the epic puts in an action': {
    epics: `export let dialog;
      export const middleware = [(api) => (next) => (action) => ((dialog = action.dialog ?? dialog), next(action))];
      export default (action$) => action$.pipe(ofType('ASK'),
        map(() => ({ type: 'CONFIRM', dialog: { onYes: () => store.dispatch(out()) } })));`,
    script: ['ASK:a', ({ dialog }) => dialog.onYes()],
  },
  'a callback that came with the trigger': {
    epics: `export const ask = () => store.dispatch({ type: 'ASK', onDone: () => store.dispatch(out()) });
      ${afterAwait('action.onDone();')}`,
    script: [({ ask }) => ask()],
  },
  'a helper of the epic, when someone else calls it': {
    epics: `const load = () => sleep(20).then(() => store.dispatch(out()));
      export const onClick = () => load();
      ${onAsk('mergeMap(() => sleep(500).then(() => false && load()))')}`,
    script: ['ASK:a', ({ onClick }) => onClick()],
  },
  'a promise of someone else that the epic only waits for': {
    epics: `let ready;
      export const start = () => { ready = sleep(20).then(() => store.dispatch(out())); };
      ${onAsk('mergeMap(async () => { await ready; })')}`,
  },
  'a custom operator of the epic, when someone else uses it': {
    epics: `export const reporting = () => (source) =>
        source.pipe(mergeMap(async ({ ms }) => { await sleep(ms); if (ms === 1) store.dispatch(out()); }));
      export const onClick = () => from([{ ms: 1 }]).pipe(reporting()).subscribe();
      ${onAsk('reporting()')}`,
    script: ['ASK:a', ({ onClick }) => onClick()],
  },
};

const BUILDS: Record<string, Partial<App>> = {
  'with a source map': {},
  'in one bundle with its libraries and no map': { build: { packages: 'bundle', sourcemap: false } },
  'minified with its libraries, and mapped': { build: { packages: 'bundle', minify: true } },
};

describe.each(Object.entries(BUILDS))('%s', (title, build) => {
  // Nothing shows that a bundle's top-level function is private to its module.
  const claimed = Object.entries(CLAIMED).filter(
    ([kind]) => !(/no map/.test(title) && /only the epic's/.test(kind)),
  );

  test.each(claimed)('an epic keeps a dispatch %s', async (_, app) => {
    expect(await outputsOf({ ...app, ...build })).toEqual(['askEpic a']);
  });

  test.each(Object.entries(EXTERNAL))('no epic gets the dispatch of %s', async (_, app) => {
    expect(await outputsOf({ ...app, ...build })).toEqual(['external']);
  });

  describe('with React', () => {
    function withRoot(view: string, code: string): Partial<App> {
      const page = { nodeType: 9, addEventListener() {} };
      vi.stubGlobal('window', { HTMLIFrameElement: class {}, addEventListener() {} });
      onTestFinished(() => void vi.unstubAllGlobals());
      const container = { nodeType: 1, tagName: 'DIV', ownerDocument: page, addEventListener() {} };
      return {
        ...build,
        files: { view: `import { Component, useLayoutEffect } from 'react'; ${view}` },
        epics: `import { createElement } from 'react';
          import { flushSync, unstable_batchedUpdates } from 'react-dom';
          import { createRoot } from 'react-dom/client';
          import { View, handle } from 'view';
          let root;
          export const mount = (container) => (root = createRoot(container));
          ${afterAwait(code)}`,
        script: [({ mount }) => mount(container), ...ONCE],
      };
    }
    const RENDER = 'flushSync(() => root.render(createElement(View)));';

    test('no epic gets the dispatch of an effect that it made run', async () => {
      const view = `export const handle = {};
        function report() { store.dispatch(out()); }
        export function View() { useLayoutEffect(report); return null; }`;
      expect(await outputsOf(withRoot(view, RENDER))).toEqual(['external']);
    });

    test("no epic gets the dispatch of a component's method that it calls", async () => {
      const view = `export const handle = {};
        export class View extends Component {
          close() { store.dispatch(out()); }
          render() { handle.view = this; return null; }
        }`;
      expect(await outputsOf(withRoot(view, `${RENDER} handle.view.close();`))).toEqual(['external']);
    });

    test("no epic gets the dispatch of a hook's callback that it calls", async () => {
      const view = `export const handle = {};
        export function View() { useLayoutEffect(() => { handle.close = () => store.dispatch(out()); }); return null; }`;
      expect(await outputsOf(withRoot(view, `${RENDER} handle.close();`))).toEqual(['external']);
    });

    test('an epic keeps what it dispatches in a batch', async () => {
      const app = withRoot(
        'export let View, handle;',
        'unstable_batchedUpdates(() => store.dispatch(out()));',
      );
      expect(await outputsOf(app)).toEqual(['askEpic a']);
    });
  });
});

test.each<[string, Partial<App>]>([
  ['async functions are compiled away', { build: { target: 'es2016' } }],
  ['they are, and there is no map', { build: { target: 'es2016', sourcemap: false } }],
  ['on RxJS 6', { fixture: 'rxjs-6' }],
])('an epic keeps its dispatch when %s', async (_, setup) => {
  expect(await outputsOf({ ...CLAIMED['after an await'], ...setup })).toEqual(['askEpic a']);
});

test('on redux-observable 0.x, a chained epic keeps what it dispatches through its store', async () => {
  const epics = `import 'rxjs/Rx';
    const askEpic = (action$, given) => action$.ofType('ASK')
      .mergeMap(() => sleep(20).then(() => given.dispatch(out())))
      .ignoreElements();
    const tapEpic = (action$, given) => action$.ofType('ASK')
      .do(() => setTimeout(() => given.dispatch(out()), 30))
      .ignoreElements();
    export default combineEpics(askEpic, tapEpic);`;
  expect(await outputsOf({ epics, fixture: 'rxjs-5', mode: '0.x' })).toEqual(['askEpic a', 'tapEpic a?']);
});

test('an epic keeps a callback that it lends, if the borrower calls it back', async () => {
  const files = { api: 'export function load(done) { setTimeout(() => done(), 20); }' };
  const epics = `import { load } from 'api'; ${onAsk('tap(() => { load(() => store.dispatch(out())); })')}`;
  expect(await outputsOf({ files, epics })).toEqual(['askEpic a?']);
});

test('no epic gets a callback that it lends, if someone else calls it', async () => {
  const files = {
    dialogs: 'let yes; export function confirm(then) { yes = then; } export const onClick = () => yes();',
  };
  const epics = `import { confirm } from 'dialogs'; export { onClick } from 'dialogs';
    ${onAsk('tap(() => { confirm(() => store.dispatch(out())); })')}`;
  expect(await outputsOf({ files, epics, script: ['ASK:a', ({ onClick }) => onClick()] })).toEqual([
    'external',
  ]);
});
