import { applyMiddleware, legacy_createStore as createStore } from 'redux';
import { createEpicMiddleware } from 'redux-observable';
import { inspectEpics } from '../index';
import { createLocalReader } from '../../recording/local-reader';
import { reportOf } from '../../recording/report/report';

/** A real store that runs `epic` under Epicscope, and the ways to read what was recorded. */
export function recordStore(
  epic,
  { reducer, dependencies, middleware = [], create = createEpicMiddleware, ...options }: any = {},
) {
  const { transport, reader, settle } = createLocalReader();
  const epicMiddleware = inspectEpics(create({ dependencies }), { ...options, transport });
  const store = createStore(
    reducer ?? ((state = {}) => state),
    applyMiddleware(...middleware, epicMiddleware),
  );
  if (epic) epicMiddleware.run(epic);
  return {
    store,
    reader,
    run: (another) => epicMiddleware.run(another),
    recording: settle,
    report: async () => reportOf(await settle()),
  };
}
