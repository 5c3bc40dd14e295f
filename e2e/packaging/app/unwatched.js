import { inspectEpics } from 'epicscope';
import { createEpicMiddleware } from 'redux-observable';
import { Observable, of } from 'rxjs';
import { startStore } from './epics.js';

/** The one line where nothing listens: on a server, or in a worker. */
export function runUnwatched() {
  const { pipe, subscribe } = Observable.prototype;
  const plain = createEpicMiddleware({ dependencies: { search: () => of([]) } });
  const inspected = inspectEpics(plain);
  const store = startStore(inspected);
  store.dispatch({ type: 'search' });
  return {
    wrapped: inspected !== plain,
    patched: Observable.prototype.pipe !== pipe || Observable.prototype.subscribe !== subscribe,
    actions: store.getState(),
  };
}
