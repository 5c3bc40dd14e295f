// Writes and serves an app shaped like a large real one: many modules of epics, each with an inline source map.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createServer } from 'vite';
import { ROOT } from '../../scripts/tools';

export const MODULES = 50;
export const EPICS_IN_A_MODULE = 10;
/** These do some work at the start, and so are on the timeline's first screen. Their epics are among the last to be run. */
export const BUSY_MODULES = [48, 44, 40, 36, 32, 28];
/** The last module also holds a generated API client with this many calls, which takes it to some 10 MB. */
const CLIENT_CALLS = 18_000;

const range = (length: number) => Array.from({ length }, (_, index) => index);

const epicSource = (name: string) => `
export const ${name} = createAction<string>('${name}');
const ${name}Epic: Epic = (action$, _state$, { api }) => {
  return action$.pipe(
    filter(${name}.match),
    switchMap((action) =>
      api.request({ url: '/v1/${name}', uuid: action.payload }).pipe(
        map((response: unknown) => ({ type: '${name}/succeeded', payload: response })),
        catchError((error: Error) => of({ type: '${name}/failed', payload: error.message })),
      ),
    ),
  );
};`;

const callSource = (index: number) => `
export function call${index}(api: Api, uuid: string, options?: Options) {
  return api.request({ url: '/v1/resource${index}/' + encodeURI(uuid), method: 'GET', ...options });
};`;

function moduleSource(module: number): string {
  const names = range(EPICS_IN_A_MODULE).map((epic) => `load${module}Item${epic}`);
  return `import { createAction } from '@reduxjs/toolkit';
import type { Epic } from 'redux-observable';
import { catchError, filter, map, of, switchMap } from 'rxjs';
${module === MODULES - 1 ? range(CLIENT_CALLS).map(callSource).join('') : ''}
${names.map(epicSource).join('\n')}
export default [${names.map((name) => `${name}Epic`).join(', ')}];
`;
}

const MAIN = `import { configureStore } from '@reduxjs/toolkit';
import { inspectEpics } from 'epicscope';
import { combineEpics, createEpicMiddleware } from 'redux-observable';
import { of } from 'rxjs';
${range(MODULES)
  .map((module) => `import epics${module} from './epics-${module}';`)
  .join('\n')}

window.start = () => {
  const middleware = inspectEpics(createEpicMiddleware({ dependencies: { api: { request: of } } }));
  const store = configureStore({ reducer: () => null, middleware: (usual) => usual().concat(middleware) });
  middleware.run(combineEpics(${range(MODULES)
    .map((module) => `...epics${module}`)
    .join(', ')}));
  // A store that nothing holds is collected, and then answers no question.
  window.store = store;
  for (const module of [${BUSY_MODULES.join(', ')}]) store.dispatch({ type: 'load' + module + 'Item0', payload: 'id' });
};
`;

/** Under Vite's dev server. The page makes its store on `window.start()`, and runs `prelude` before all else. */
export async function serveLabelsApp(prelude: string) {
  const root = join(ROOT, 'dist/labels-app');
  rmSync(root, { recursive: true, force: true });
  mkdirSync(root, { recursive: true });
  const page = `<!doctype html><script>${prelude}</script><script type="module" src="/main.ts"></script>`;
  writeFileSync(join(root, 'index.html'), page);
  writeFileSync(join(root, 'main.ts'), MAIN);
  for (const module of range(MODULES)) writeFileSync(join(root, `epics-${module}.ts`), moduleSource(module));

  const server = await createServer({
    root,
    configFile: false,
    logLevel: 'error',
    cacheDir: join(root, 'node_modules/.vite'),
    resolve: { alias: { epicscope: join(ROOT, 'dist/lib/index.js') } },
    server: { host: '127.0.0.1', port: 0, watch: null },
  });
  await server.listen();
  /** The paths that were asked for to be read, as against imported. */
  const fetched: string[] = [];
  server.httpServer!.prependListener('request', ({ url, headers }) => {
    if (headers['sec-fetch-dest'] === 'empty') fetched.push(url);
  });
  return { url: server.resolvedUrls!.local[0], fetched, close: () => server.close() };
}
