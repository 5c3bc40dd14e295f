import { createRequire } from 'node:module';
import { join } from 'node:path';
import { installFixture } from '../../e2e/fixtures/install';

/** `inspectEpics` with its options, or nothing. */
export type Inspect = <T>(target: T) => T;
type Load = (name: string) => any;
type CreateStore = (reducer: (state: unknown, action: any) => unknown, inspect: Inspect) => any;

const own = createRequire(import.meta.url);

function pipedRoot(load: Load, rxjs: string) {
  const epics = own('./piped-epics.cjs')(load('redux-observable'), load(rxjs), load(`${rxjs}/operators`));
  return load('redux-observable').combineEpics(...epics);
}

/** `rxjs` is the copy that the epics use; `action$` comes from the one that redux-observable finds. */
const piped =
  (rxjs: string) =>
  (load: Load): CreateStore =>
  (reducer, inspect) => {
    const middleware = inspect(load('redux-observable').createEpicMiddleware());
    const store = load('redux').createStore(reducer, load('redux').applyMiddleware(middleware));
    middleware.run(pipedRoot(load, rxjs));
    return store;
  };

const toolkit =
  (load: Load): CreateStore =>
  (reducer, inspect) => {
    const middleware = inspect(load('redux-observable').createEpicMiddleware());
    const store = load('@reduxjs/toolkit').configureStore({
      reducer,
      middleware: (defaults) => defaults().concat(middleware),
    });
    middleware.run(pipedRoot(load, 'rxjs'));
    return store;
  };

const chained =
  (load: Load): CreateStore =>
  (reducer, inspect) => {
    const { combineEpics, createEpicMiddleware } = load('redux-observable');
    // RxJS 5 keeps the real Date.now, which fake timers then cannot replace.
    load('rxjs').Scheduler.async.now = () => Date.now();
    const root = combineEpics(...own('./chained-epics.cjs')(load('rxjs')));
    return load('redux').createStore(
      reducer,
      load('redux').applyMiddleware(createEpicMiddleware(inspect(root))),
    );
  };

export const SETUPS = [
  { title: 'redux-observable 0.19, RxJS 5', fixture: 'rxjs-5', rxjs: 5, prepare: chained },
  { title: 'redux-observable 1.2, RxJS 6', fixture: 'rxjs-6', rxjs: 6, prepare: piped('rxjs') },
  { title: 'redux-observable 2.0, RxJS 7', fixture: 'rxjs-7', rxjs: 7, prepare: piped('rxjs') },
  { title: 'redux-observable 3.0, Redux Toolkit', fixture: 'toolkit', rxjs: 7, prepare: toolkit },
  {
    title: 'RxJS 6 operators on an RxJS 7 action$',
    fixture: 'two-copies',
    rxjs: 7,
    prepare: piped('rxjs-6'),
  },
  {
    title: 'two copies of RxJS 7',
    fixture: 'two-copies',
    rxjs: 7,
    prepare: piped('rxjs-7'),
    unhooked: 'rxjs-7',
  },
];

export async function loaderFor(fixture: string): Promise<Load> {
  return createRequire(join(await installFixture(fixture), 'package.json'));
}
