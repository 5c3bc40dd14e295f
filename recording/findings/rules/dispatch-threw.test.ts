import { expect } from 'vitest';
import { ofType } from 'redux-observable';
import { EMPTY, catchError, map } from 'rxjs';
import { fail, hits, nearMisses, out } from '../testing/play';

const thunks = (api) => (next) => (action) =>
  typeof action === 'function' ? action(api.dispatch) : next(action);
const saveEpic = (action$) =>
  action$.pipe(
    ofType('IN'),
    map(out),
    catchError(() => EMPTY),
  );
const reducer = (state, action) => (action.type === 'OUT' ? fail() : state);
const picky = () => (next) => (action) => (action.type === 'OUT' ? fail() : next(action));
const sentence =
  'A reducer or middleware threw “Error: boom” on OUT from saveEpic, where no catchError of the epic can see it';

hits('dispatch-threw', {
  'a reducer': { epic: saveEpic, reducer, script: ['IN', 'IN'], count: 2, message: `${sentence}.` },
  'a middleware ahead of the epics': {
    epic: saveEpic,
    middleware: [picky],
    script: ['IN'],
    message: `${sentence}.`,
  },
  'a thunk that fails': {
    epic: (action$) =>
      action$.pipe(
        ofType('IN'),
        map(() => fail),
      ),
    middleware: [thunks],
    script: ['IN'],
    message: /^A thunk from/,
  },
});

nearMisses('dispatch-threw', {
  'an action from outside': {
    epic: saveEpic,
    reducer,
    script: [({ store }) => expect(() => store.dispatch(out())).toThrow('boom')],
  },
});
