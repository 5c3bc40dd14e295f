import { ofType } from 'redux-observable';
import { map } from 'rxjs';
import type { Mistake, MistakeEpic, Start } from '../mistake';

export const pingEpic: MistakeEpic = (action$) =>
  action$.pipe(
    ofType('ping'),
    map(() => ({ type: 'pong' })),
  );

export const brokenStart: Start = (epicMiddleware, createStore) => {
  epicMiddleware.run(pingEpic);
  return createStore();
};

export const mendedStart: Start = (epicMiddleware, createStore) => {
  const store = createStore();
  epicMiddleware.run(pingEpic);
  return store;
};

export const neverRun: Mistake = {
  rule: 'never-run',
  title: 'The epics never start',
  story: 'The root epic is run before there is a store to run it on, so a ping gets no answer.',
  broken: pingEpic,
  mended: pingEpic,
  starts: { broken: brokenStart, mended: mendedStart },
  script: [{ type: 'ping' }, 100],
};
