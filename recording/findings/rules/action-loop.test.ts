import { combineEpics, ofType } from 'redux-observable';
import { delay, filter, map, mergeMap } from 'rxjs';
import { hits, nearMisses, out } from '../testing/play';

const echoEpic = (action$) =>
  action$.pipe(
    ofType('ECHO'),
    filter((_, index) => index < 1500),
    map(() => ({ type: 'ECHO' })),
  );
const tickEpic = (action$) =>
  action$.pipe(
    ofType('TICK'),
    map(() => ({ type: 'TOCK' })),
  );
const tockEpic = (action$) =>
  action$.pipe(
    ofType('TOCK'),
    map(() => ({ type: 'TICK' })),
  );

hits('action-loop', {
  'one epic': {
    epic: echoEpic,
    script: ['ECHO'],
    message: 'echoEpic feeds itself with no pause (ECHO → ECHO).',
  },
  'two epics, cut twice': {
    epic: combineEpics(tickEpic, tockEpic),
    options: { breakLoops: true },
    script: ['TICK', 10, 'TOCK'],
    count: 2,
    message:
      /^t..kEpic and t..kEpic feed each other with no pause \(T.CK → T.CK → T.CK\), until breakLoops cut the loop\.$/,
  },
});

nearMisses('action-loop', {
  'polling through an action': {
    epic: (action$) =>
      action$.pipe(
        ofType('POLL'),
        delay(1),
        map(() => ({ type: 'POLL' })),
      ),
    script: ['POLL', 500],
  },
  'a short countdown': {
    epic: (action$) =>
      action$.pipe(
        ofType('ECHO'),
        filter((_, index) => index < 50),
        map(() => ({ type: 'ECHO' })),
      ),
    script: ['ECHO'],
  },
  'one action with many outputs': {
    epic: (action$) =>
      action$.pipe(
        ofType('IN'),
        mergeMap(() => Array.from({ length: 1500 }, out)),
      ),
    script: ['IN'],
  },
});
