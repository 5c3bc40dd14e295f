import { inspectEpics } from 'epicscope';
import { createEpicMiddleware } from 'redux-observable';
import { Observable, of } from 'rxjs';
import { startStore } from './epics.js';

/** The one line where nothing listens: on a server, or in a worker. */
export function runUnwatched() {
  const methods = () => ['pipe', 'subscribe'].map((name) => Observable.prototype[name]);
  const before = methods();
  const plain = createEpicMiddleware({ dependencies: { search: () => of([]) } });
  const inspected = inspectEpics(plain);
  const store = startStore(inspected);
  store.dispatch({ type: 'search' });
  return {
    wrapped: inspected !== plain,
    patched: methods().some((method, index) => method !== before[index]),
    actions: store.getState(),
  };
}
