import { combineEpics, ofType } from 'redux-observable';
import {
  catchError,
  concatMap,
  debounceTime,
  exhaustMap,
  filter,
  map,
  mergeMap,
  Observable,
  of,
  switchMap,
  take,
  takeUntil,
} from 'rxjs';

export const searchEpic = (action$, _state$, { api }) =>
  action$.pipe(
    ofType('search/typed'),
    filter((action: any) => action.payload !== ''),
    switchMap((action: any) =>
      api.request(action.payload).pipe(
        map((payload) => ({ type: 'search/done', payload })),
        catchError((error) => of({ type: 'search/failed', payload: error.message })),
      ),
    ),
  );

const toastEpic = (action$) =>
  action$.pipe(
    ofType('search/done'),
    map(() => ({ type: 'toast/shown' })),
  );

const greetingEpic = (action$, state$, { api }) =>
  action$.pipe(
    ofType('greeting/asked'),
    mergeMap(() => api.request(state$.value.last)),
  );

const uploadEpic = (action$, _state$, { api }) =>
  action$.pipe(
    ofType('upload/started'),
    mergeMap((action: any) =>
      api.request(action.payload).pipe(
        concatMap((id: any) =>
          api.request(`confirm ${id}`).pipe(map(() => ({ type: 'upload/done', payload: id }))),
        ),
        takeUntil(action$.pipe(ofType('upload/aborted'))),
      ),
    ),
  );

const saveEpic = (action$, _state$, { api }) =>
  action$.pipe(
    ofType('save/asked'),
    concatMap((action: any) => api.request(action.payload)),
    map(() => ({ type: 'save/done' })),
  );

const signInEpic = (action$, _state$, { api }) =>
  action$.pipe(
    ofType('signIn/asked'),
    exhaustMap((action: any) => api.request(action.payload)),
    map(() => ({ type: 'signIn/done' })),
  );

/** Holds each value for longer than any test runs. */
const draftEpic = (action$) =>
  action$.pipe(
    ofType('draft/changed'),
    debounceTime(3600000),
    map(() => ({ type: 'draft/stored' })),
  );

/** Holds each value in a way that Epicscope cannot follow, and then lets out another. */
const holdBack = () => (source) =>
  new Observable((subscriber) =>
    source.subscribe(({ payload }) => setTimeout(() => subscriber.next({ type: 'mystery/done', payload }))),
  );

const mysteryEpic = (action$) => action$.pipe(ofType('mystery/asked'), holdBack());

const brokenEpic = (action$) =>
  action$.pipe(
    ofType('broken/asked'),
    map((action: any) => ({ type: 'broken/done', payload: action.payload.name })),
  );

/** `load/7/asked` opens an inner, and `load/7/answered` gives its output. Asking again first cancels it. */
function createLoadEpic(number) {
  const epic = (action$) =>
    action$.pipe(
      ofType(`load/${number}/asked`),
      map((action: any) => action.payload),
      switchMap((payload) =>
        action$.pipe(
          ofType(`load/${number}/answered`),
          map(() => ({ type: `load/${number}/done`, payload })),
          take(1),
        ),
      ),
    );
  return Object.defineProperty(epic, 'name', { value: `loadEpic${number}` });
}

export const LOAD_EPICS = 500;

/** The actions of the `round`th piece of work for the `load` scene. One in seven is cancelled. */
export function loadActions(round) {
  const number = (round * 37) % LOAD_EPICS;
  const asked = { type: `load/${number}/asked`, payload: round };
  return [asked, ...(round % 7 === 0 ? [{ ...asked }] : []), { type: `load/${number}/answered` }];
}

export const SCENES = {
  greeting: () => greetingEpic,
  search: () => combineEpics(searchEpic, toastEpic),
  app: () =>
    combineEpics(searchEpic, toastEpic, uploadEpic, saveEpic, signInEpic, draftEpic, mysteryEpic, brokenEpic),
  load: () => combineEpics(...Array.from({ length: LOAD_EPICS }, (_, number) => createLoadEpic(number))),
};
