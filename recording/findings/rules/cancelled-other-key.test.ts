import { ofType } from 'redux-observable';
import { debounceTime, groupBy, interval, map, mergeMap, switchMap, takeUntil, timer } from 'rxjs';
import { hits, nearMisses, out } from '../testing/play';

const answer = (id) => timer(50).pipe(map(() => ({ type: 'OUT', id })));
const byId = (state, { type, id }) => (type === 'OUT' ? { ...state, [id]: 'ready' } : state);
const ask = (type, ...ids) => ids.map((id) => ({ type, id }));
const tileEpic = (action$) =>
  action$.pipe(
    ofType('GET', 'DELETE'),
    switchMap(({ id }) => answer(id)),
  );

hits('cancelled-other-key', {
  'results are kept by id': {
    epic: tileEpic,
    reducer: byId,
    script: ask('GET', 'a', 'b', 'c'),
    count: 2,
    message:
      'In tileEpic, switchMap cancelled the work for GET “a” when GET “b” came, and “a” never got its result.',
    fix: /mergeMap.*groupBy/,
  },
  'each id has a flag': {
    epic: tileEpic,
    reducer: (state, { type, id }) => (type === 'GET' ? { asked: { ...state.asked, [id]: 1 } } : state),
    script: ask('GET', 1, 2),
    message: /GET “1”/,
  },
  'results are added to a list': {
    epic: tileEpic,
    reducer: (state, { type, id }) =>
      type === 'OUT' ? { rows: [...state.rows, { id }] } : { rows: state.rows ?? [] },
    script: ask('GET', 1, 2),
    message: /GET “1”/,
  },
  'results are kept by a name': {
    epic: (action$) =>
      action$.pipe(
        ofType('GET'),
        switchMap(({ city }) => answer(city)),
      ),
    reducer: byId,
    script: ['Oslo', 'Rome'].map((city) => ({ type: 'GET', city })),
    message: /GET “Oslo”/,
  },
  'a write': { epic: tileEpic, script: ask('DELETE', 1, 2), message: /DELETE “1”/ },
  'a write with a bare payload': {
    epic: tileEpic,
    script: [
      { type: 'DELETE', payload: 1 },
      { type: 'DELETE', payload: 2 },
    ],
    message: /DELETE “1”/,
  },
  'a debounce': {
    epic: (action$) =>
      action$.pipe(
        ofType('SAVE'),
        debounceTime(100),
        mergeMap(({ id }) => answer(id)),
      ),
    script: ask('SAVE', 'a', 'b'),
    message: /debounceTime dropped SAVE “a”/,
    fix: /groupBy/,
  },
  'a cancel for another key': {
    epic: (action$) =>
      action$.pipe(
        ofType('GET'),
        mergeMap(({ id }) => answer(id).pipe(takeUntil(action$.pipe(ofType('CANCEL'))))),
      ),
    script: [...ask('GET', 'a', 'b'), ...ask('CANCEL', 'b')],
    message: /takeUntil cancelled the work for GET “a” when CANCEL “b” came/,
    fix: /check the key/,
  },
});

nearMisses('cancelled-other-key', {
  'the same id': {
    epic: tileEpic,
    reducer: byId,
    script: [...ask('GET', 'a', 'a'), 100, ...ask('DELETE', 'a', 'a')],
  },
  'one slot': {
    epic: tileEpic,
    reducer: (state, { type, id }) => (type === 'OUT' ? { shown: id } : state),
    script: ask('GET', 'a', 'b'),
  },
  'a cache beside the selection': {
    epic: tileEpic,
    reducer: (state, action) =>
      action.type === 'GET' ? { ...state, selected: action.id } : byId(state, action),
    script: ask('GET', 'a', 'b'),
  },
  groupBy: {
    epic: (action$) =>
      action$.pipe(
        ofType('GET'),
        groupBy(({ id }) => id),
        mergeMap((group) => group.pipe(switchMap(({ id }: any) => answer(id)))),
      ),
    reducer: byId,
    script: ask('GET', 'a', 'b', 'a'),
  },
  'it is asked for again': {
    epic: tileEpic,
    reducer: byId,
    script: [...ask('GET', 'a', 'b'), 100, ...ask('GET', 'a')],
  },
  'typing, with results kept by the text': {
    epic: (action$) =>
      action$.pipe(
        ofType('SEARCH'),
        switchMap(({ payload }) => answer(payload)),
      ),
    reducer: byId,
    script: ['r', 'rx'].map((payload) => ({ type: 'SEARCH', payload })),
  },
  'saving a newer draft': {
    epic: (action$) => action$.pipe(ofType('SAVE'), debounceTime(100), map(out)),
    script: ['one', 'two'].map((payload) => ({ type: 'SAVE', payload })),
  },
  'a timer that each change of state starts again': {
    epic: (_, state$) =>
      state$.pipe(
        switchMap(() => timer(5000)),
        map(out),
      ),
    reducer: (state, { id }) => (id ? { ...state, [id]: 'asked' } : state),
    script: ask('GET', 'a', 'b'),
  },
  'a poll that gives way to the next': {
    epic: (action$) =>
      action$.pipe(
        ofType('GET'),
        switchMap(({ id }) => interval(100).pipe(map(() => ({ type: 'OUT', id })))),
      ),
    reducer: byId,
    script: [...ask('GET', 'a'), 250, ...ask('GET', 'b')],
  },
});
