// An app that listens to its window, in a zone of its own as under Angular. Each copy of this script has its own
// copy of the package, and makes one store for each name in its `data-stores`.
import { inspectEpics } from 'epicscope';
import { applyMiddleware, legacy_createStore as createStore, type Action, type Store } from 'redux';
import { combineEpics, createEpicMiddleware } from 'redux-observable';
import { fromEvent, map } from 'rxjs';

declare const Zone: any;
declare global {
  interface Window {
    /** The state of each is the types of its actions. */
    stores: Record<string, Store<string[]>>;
    /** The data of each message that the app's first listener heard. */
    heard: any[];
    /** How many tasks ran in the app's zone. Angular would detect changes after each. */
    zoneTasks: number;
    /** Those that were not inspected. */
    plainStores: string[];
  }
}

const windowMessages = () => fromEvent<MessageEvent>(window, 'message');
/** Dies of any message that is not JSON text. */
const parsingEpic = () => windowMessages().pipe(map(({ data }) => ({ type: JSON.parse(data).type })));
const echoEpic = () => windowMessages().pipe(map(() => ({ type: 'heard' })));
const EPICS = { parsing: parsingEpic, echo: echoEpic };

function makeStore(name: string) {
  const plain = createEpicMiddleware<Action>();
  const middleware = inspectEpics(plain, { name });
  if (middleware === plain) window.plainStores.push(name);
  const reducer = (types: string[] = [], { type }: Action) =>
    type.startsWith('@@') ? types : [...types, type];
  window.stores[name] = createStore(reducer, applyMiddleware(middleware));
  middleware.run(combineEpics(EPICS[name.split('-')[0]]));
}

if (!window.stores) {
  Object.assign(window, { stores: {}, heard: [], zoneTasks: 0, plainStores: [] });
  addEventListener('message', ({ data }) => window.heard.push(data), { capture: true });
}

Zone.current
  .fork({
    name: 'app',
    onInvokeTask(delegate, _current, target, ...task) {
      window.zoneTasks++;
      return delegate.invokeTask(target, ...task);
    },
  })
  .run(() => document.currentScript!.dataset.stores!.split(' ').forEach(makeStore));
