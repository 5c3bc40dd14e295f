import { createRequire } from 'node:module';
import { compileFunction } from 'node:vm';
import { inspectEpics } from 'epicscope';
import { build, type BuildOptions } from 'esbuild';
import { expect, onTestFinished, vi } from 'vitest';
import { installFixture } from '../../../e2e/fixtures/install';
import { readLocalSource } from '../../labels/local-source';
import { resolveLabels } from '../../resolve-labels';
import { createLocalReader } from '../../local-reader';
import { reportOf } from '../../report/report';

let runs = 0;

/** Every file of an app may use these. `out` is the action under test. */
const PRELUDE = `import { combineEpics, ofType } from 'redux-observable';
import { catchError, concatMap, filter, ignoreElements, map, mergeMap, switchMap, takeUntil, tap } from 'rxjs/operators';
import { defer, from, merge, Observable, Subject, throwError, timer } from 'rxjs';
import { out, sleep, store } from 'store';
`;

const STORE = `import { applyMiddleware, createStore } from 'redux';
import { createEpicMiddleware } from 'redux-observable';
export let store;
export const out = () => ({ type: 'OUT' });
export const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
export function startStore({ default: root, middleware = [], dependencies }, inspect, mode) {
  const epics =
    mode === '0.x' ? createEpicMiddleware(inspect(root)) : createEpicMiddleware({ dependencies });
  const inspected = mode === 'middleware' ? inspect(epics) : epics;
  store = createStore((count = 0) => count + 1, applyMiddleware(...middleware, inspected));
  if (mode !== '0.x') inspected.run(mode === 'root' ? inspect(root) : root);
  return { store, run: inspected.run };
}`;

export interface App {
  /** Its default export is the root epic. It may export `middleware`, `dependencies` and `start(store)`. */
  epics: string;
  /** Other modules, by the names that they are imported with. */
  files?: Record<string, string>;
  /** `'TYPE:tag:ms'` is dispatched, a number waits, and a function is given the app's exports and `run`. */
  script: (string | number | ((app: any) => unknown))[];
  build?: BuildOptions;
  /** A folder of e2e/fixtures to take the libraries from. */
  fixture?: string;
  /** What is given to `inspectEpics`. */
  mode?: 'middleware' | 'root' | '0.x';
  /** Labels and claims follow every step, as in a panel, and not only the last. */
  isLive?: boolean;
}

async function bundle({ epics, files, build: options }: App, folder: string) {
  const modules = { store: STORE, epics: PRELUDE + epics };
  for (const [name, source] of Object.entries(files ?? {})) modules[name] = PRELUDE + source;
  const { outputFiles } = await build({
    stdin: { contents: `export * as app from 'epics'; export { startStore } from 'store';` },
    outfile: 'app.js',
    write: false,
    bundle: true,
    format: 'cjs',
    packages: 'external',
    external: ['node:*'],
    sourcemap: 'linked',
    define: { 'process.env.NODE_ENV': '"development"' },
    logLevel: 'silent',
    plugins: [
      {
        name: 'app',
        setup(bundler) {
          bundler.onResolve({ filter: /^\w+$/ }, ({ path }) =>
            path in modules ? { path: `${path}.ts`, namespace: 'src' } : undefined,
          );
          bundler.onLoad({ filter: /./, namespace: 'src' }, ({ path }) => ({
            contents: modules[path.slice(0, -3)],
            loader: 'ts',
            resolveDir: folder,
          }));
        },
      },
    ],
    ...options,
  });
  const textOf = (ending: string) => outputFiles!.find(({ path }) => path.endsWith(ending))?.text;
  return { code: textOf('.js')!, map: textOf('.map') };
}

/** Bundles an app, runs it under a URL as a page would, and reads its recording with its source. */
export async function runApp(description: App) {
  const { script, fixture, mode = 'middleware', isLive = false } = description;
  const folder = fixture ? await installFixture(fixture) : import.meta.dirname;
  const { code, map } = await bundle(description, folder);
  // The page takes one address for one script, and remembers its call sites.
  const filename = `http://app.test/${++runs}/app.js`;
  const served = { [filename]: code, [`${filename}.map`]: map };
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const module = { exports: {} as any };
  const require = createRequire(`${folder}/`);
  compileFunction(code, ['require', 'module'], { filename })(require, module);

  const { transport, reader } = createLocalReader();
  const { app, startStore } = module.exports;
  const { store, run } = startStore(app, (target) => inspectEpics(target, { transport }), mode);
  app.start?.(store);
  const [live] = reader.stores;
  const { recording } = live;
  async function resolve() {
    live.flush();
    await resolveLabels(recording, async (url) => served[url] ?? readLocalSource(url));
  }
  async function play(...steps: App['script']) {
    for (const step of steps) {
      if (typeof step === 'number') await vi.advanceTimersByTimeAsync(step);
      else if (typeof step === 'function') step({ ...app, store, run });
      else {
        const [type, tag, ms = 20] = step.split(':');
        store.dispatch({ type, tag, ms: Number(ms) });
      }
      if (isLive) await resolve();
    }
  }

  /** Each `OUT` as `external`, or as its epic and its trigger's tag, with `?` after a guess. */
  function outputs(): string[] {
    const tags = [...recording.actions.ids].map((action) => (recording.valueOf(action) as any)?.tag);
    const { actions, fault } = reportOf(recording);
    expect(fault).toBeNull();
    return actions
      .filter(({ type }) => type === 'OUT')
      .map(({ origin, epic, trigger, guessed }) =>
        origin === 'external'
          ? origin
          : `${epic} ${trigger ? tags[trigger - 1] : 'none'}${guessed ? '?' : ''}`,
      );
  }

  await play(...script, 1000);
  await resolve();
  return { recording, outputs, play, resolve, flush: () => live.flush() };
}

/** An epic named `askEpic` that does this with each `ASK`. */
export function onAsk(operators: string): string {
  return `const askEpic = (action$, state$, services) => action$.pipe(ofType('ASK'), ${operators}, ignoreElements());
export default askEpic;`;
}
