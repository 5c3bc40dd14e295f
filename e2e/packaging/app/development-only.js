import { inspectEpics } from 'epicscope';
import { createEpicMiddleware } from 'redux-observable';
import { startStore } from './epics.js';

// As docs/install.md has it.
const epicMiddleware =
  process.env.NODE_ENV === 'production' ? createEpicMiddleware() : inspectEpics(createEpicMiddleware());

globalThis.store = startStore(epicMiddleware);
