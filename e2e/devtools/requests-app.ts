// One epic for each way to make a request, and a component that makes its own.
import { inspectEpics } from 'epicscope';
import { createElement, useEffect, useSyncExternalStore } from 'react';
import { createRoot } from 'react-dom/client';
import { applyMiddleware, legacy_createStore as createStore } from 'redux';
import { combineEpics, createEpicMiddleware, ofType } from 'redux-observable';
import { catchError, from, ignoreElements, map, of, switchMap, tap } from 'rxjs';
import { ajax } from 'rxjs/ajax';
import { fromFetch } from 'rxjs/fetch';
import { webSocket } from 'rxjs/webSocket';

const { axios } = window as any;
axios.interceptors.request.use(async (config) => config);
const feed = webSocket(`ws://${location.host}/feed`);

const asking = (name: string, request: (path: string) => any) => (action$) =>
  action$.pipe(
    ofType(name),
    switchMap(({ path }) =>
      from(request(path)).pipe(
        map(() => ({ type: `${name}/done` })),
        catchError(() => of({ type: `${name}/failed` })),
      ),
    ),
  );

const beaconEpic = (action$) =>
  action$.pipe(
    ofType('beacon'),
    tap(({ path }) => void fetch(path)),
    ignoreElements(),
  );

async function fetchTwice(path: string) {
  const { url } = await (await fetch(path)).json();
  return fetch(`${url}/next`);
}

const epicMiddleware = inspectEpics(createEpicMiddleware(), { redact: ['token'] });
const store = createStore(
  (types: string[] = [], { type }) => [...types, type],
  applyMiddleware(epicMiddleware),
);
epicMiddleware.run(
  combineEpics(
    asking('ajax', (path) => ajax.getJSON(path)),
    asking('fromFetch', (path) => fromFetch(path)),
    asking('fetch', (path) => fetch(path)),
    asking('fetchTwice', fetchTwice),
    asking('axios', (path) => axios.post(path)),
    asking('axiosTwice', (path) => axios.get(path).then(({ data }) => axios.get(`${data.url}/next`))),
    asking('feed', () => feed),
    asking('socket', (path) => webSocket(`ws://${location.host}${path}`)),
    beaconEpic,
  ),
);

const subscribe = (listener: () => void) => store.subscribe(listener);

function Badge() {
  const types = useSyncExternalStore(subscribe, () => store.getState());
  useEffect(() => void axios.get('/component'), [types]);
  return null;
}
createRoot(document.body.appendChild(document.createElement('main'))).render(createElement(Badge));

const rejections: string[] = [];
addEventListener('unhandledrejection', ({ reason }) => rejections.push(reason.name));
Object.assign(window, { store, rejections });
