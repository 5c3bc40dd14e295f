// A page whose every action can be accounted for. Its address gives the store's `name` and `maxEvents`.
import { inspectEpics } from 'epicscope';
import { applyMiddleware, legacy_createStore as createStore, type Action } from 'redux';
import { combineEpics, createEpicMiddleware } from 'redux-observable';
import { filter, map, type Observable } from 'rxjs';
import { pingType } from './ping-type';
import { events, messages } from './wire-tap';

const pingEpic = (action$: Observable<Action>) =>
  action$.pipe(
    filter(({ type }) => type.startsWith('ping')),
    map(({ type }) => ({ type: type.replace('ping', 'pong') })),
  );

const app = {
  sent: 0,
  messages,
  events,
  /** Whether the page came back from the back/forward cache. */
  restored: false,
  dispatch: (action: Action) => void store.dispatch(action),
  ping(count: number) {
    for (let index = 0; index < count; index++) store.dispatch({ type: pingType(++app.sent) });
  },
  /** Pings steadily until `stop`, which gives the total. */
  stream() {
    const timer = setInterval(() => app.ping(3), 5);
    app.stop = () => (clearInterval(timer), app.sent);
  },
  stop: () => app.sent,
};

declare global {
  interface Window {
    app: typeof app;
  }
}
window.app = app;

addEventListener('pageshow', ({ persisted }) => (app.restored = persisted));

const parameters = new URLSearchParams(location.search);
const epicMiddleware = inspectEpics(createEpicMiddleware<Action>(), {
  name: parameters.get('name') ?? 'pings',
  ...(parameters.has('maxEvents') && { maxEvents: Number(parameters.get('maxEvents')) }),
});
const store = createStore(() => null, applyMiddleware(epicMiddleware));
epicMiddleware.run(combineEpics(pingEpic));
