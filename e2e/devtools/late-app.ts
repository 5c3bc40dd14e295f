// An epic that dispatches late in several ways, and a component that answers it.
import { inspectEpics } from 'epicscope';
import { createElement, useLayoutEffect } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { applyMiddleware, legacy_createStore as createStore, type Action } from 'redux';
import { combineEpics, createEpicMiddleware, ofType } from 'redux-observable';
import { ignoreElements, mergeMap, type Observable } from 'rxjs';

const pause = () => new Promise((resolve) => setTimeout(resolve));
const root = createRoot(document.body.appendChild(document.createElement('main')));

function Receipt() {
  useLayoutEffect(() => void store.dispatch({ type: 'receipt/shown' }), []);
  return null;
}

/** Exported, so that only the stack can tell who called it. */
export async function audit() {
  await pause();
  store.dispatch({ type: 'order/audited' });
}

const orderEpic = (action$: Observable<Action>) =>
  action$.pipe(
    ofType('order/placed'),
    mergeMap(async () => {
      await pause().then(() => store.dispatch({ type: 'order/priced' }));
      await audit();
      store.dispatch({ type: 'order/paid' });
      flushSync(() => root.render(createElement(Receipt)));
      setTimeout(() => store.dispatch({ type: 'order/closed' }));
    }),
    ignoreElements(),
  );

const epicMiddleware = inspectEpics(createEpicMiddleware<Action>());
const store = createStore(() => null, applyMiddleware(epicMiddleware));
epicMiddleware.run(combineEpics(orderEpic));
Object.assign(window, { placeOrder: () => void store.dispatch({ type: 'order/placed' }) });
