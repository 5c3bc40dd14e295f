import { combineEpics, ofType } from 'redux-observable';
import { catchError, map, mergeMap, of, timer } from 'rxjs';
import { fail, hits, out } from './testing/play';

const pingEpic = (action$) => action$.pipe(ofType('PING'), map(out));
const beside = (epic) => ({ epic: combineEpics(pingEpic, epic), script: ['IN'] });
const withoutCatch = (pattern: RegExp) => new RegExp(`^(?!.*catchError).*${pattern.source}`);

hits('epic-errored', {
  'an epic returns its Subscription': {
    ...beside(function handleEpic(action$) {
      return action$.pipe(ofType('IN')).subscribe();
    }),
    message:
      'handleEpic returned a Subscription in place of a stream, which stopped every epic combined with it.',
    fix: /do not call subscribe/,
  },
  'a function that makes an epic is not called': {
    ...beside(function makeEpic() {
      return pingEpic;
    }),
    message: /^makeEpic returned a function/,
    fix: /call it first/,
  },
  'catchError returns a bare action': {
    ...beside((action$) =>
      action$.pipe(
        ofType('IN'),
        mergeMap(() =>
          timer(5).pipe(
            map(fail),
            catchError(() => out() as any),
          ),
        ),
      ),
    ),
    message: /catchError failed on IN/,
    fix: /catchError must return a stream: wrap the action as of\(action\)/,
  },
  'a call throws before it returns a stream': {
    ...beside((action$) =>
      action$.pipe(
        ofType('IN'),
        mergeMap(() => fail().pipe(catchError(() => of(out())))),
      ),
    ),
    message: /mergeMap failed/,
    fix: /catchError was not there yet. Make the call inside defer/,
  },
  'no dependencies were given': {
    ...beside((action$, _, dependencies) =>
      action$.pipe(
        ofType('IN'),
        mergeMap(() => dependencies.api.get()),
      ),
    ),
    message: /reading 'api'/,
    fix: withoutCatch(/createEpicMiddleware\(\{ dependencies/),
  },
  'no dependencies to destructure': {
    ...beside(function apiEpic(action$, _, { api }) {
      return action$.pipe(mergeMap(api.get));
    }),
    message: /^apiEpic threw/,
    fix: withoutCatch(/dependencies/),
  },
  'getState on state$': {
    ...beside((action$, store) =>
      action$.pipe(
        ofType('IN'),
        map(() => store.getState()),
      ),
    ),
    message: /getState is not a function/,
    fix: withoutCatch(/state\$\.value/),
  },
  'an array is given to combineEpics': {
    epic: combineEpics([pingEpic] as any),
    script: [],
    message: /while it was being built/,
    fix: withoutCatch(/combineEpics\(\.\.\.epics\)/),
  },
  "a payload that lacks a field is no dependency's fault": {
    ...beside((action$, _, dependencies) =>
      action$.pipe(
        ofType('IN'),
        map(({ payload }) => [payload.id, dependencies?.api]),
      ),
    ),
    message: /reading 'id'/,
    fix: /catchError/,
  },
});
