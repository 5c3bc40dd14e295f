// A page whose every action can be accounted for. Its address gives the store's `name` and `maxEvents`.
import { inspectEpics } from 'epicscope';
import { applyMiddleware, legacy_createStore as createStore, type Action } from 'redux';
import { combineEpics, createEpicMiddleware } from 'redux-observable';
import { filter, map, type Observable } from 'rxjs';
import { COLUMNS, type Batch, type WindowEnvelope } from '../../recording/protocol';
import { pingType } from './ping-type';

const pingEpic = (action$: Observable<Action>) =>
  action$.pipe(
    filter(({ type }) => type.startsWith('ping')),
    map(({ type }) => ({ type: type.replace('ping', 'pong') })),
  );

const app = {
  sent: 0,
  /** The type of each message that passed between the page and the content script. */
  messages: { 'to-reader': [] as string[], 'to-page': [] as string[] },
  /** How many events were posted, and the id of the last. */
  events: { posted: 0, newest: 0 },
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
addEventListener('message', ({ data }: MessageEvent<WindowEnvelope | null>) => {
  const type = /^\{"type":"(\w+)"/.exec(String(data?.message))?.[1];
  if (type) app.messages[data!.epicscope]?.push(type);
  if (type === 'batch') {
    const { first, events }: Batch = JSON.parse(data!.message);
    app.events.posted += events.length / COLUMNS.length;
    app.events.newest = first + events.length / COLUMNS.length - 1;
  }
});

const parameters = new URLSearchParams(location.search);
const epicMiddleware = inspectEpics(createEpicMiddleware<Action>(), {
  name: parameters.get('name') ?? 'pings',
  ...(parameters.has('maxEvents') && { maxEvents: Number(parameters.get('maxEvents')) }),
});
const store = createStore(() => null, applyMiddleware(epicMiddleware));
epicMiddleware.run(combineEpics(pingEpic));
