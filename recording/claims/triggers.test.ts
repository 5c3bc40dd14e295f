import { describe, expect, test } from 'vitest';
import { onAsk, runApp, type App } from './testing/run-app';

const WORK = 'async ({ ms }) => { await sleep(ms); store.dispatch(out()); }';
const FACTORY = `const make = (type) => (action$) => action$.pipe(ofType(type), mergeMap(${WORK}), ignoreElements());
  export default combineEpics(make('ASK'), make('TELL'));`;

const CASES: Record<string, [epics: string, script: App['script'], outputs: string[]]> = {
  'the one open inner is the cause': [
    onAsk(`mergeMap(${WORK})`),
    ['ASK:a', 50, 'ASK:b', 5, 'NOISE'],
    ['askEpic a', 'askEpic b'],
  ],
  'among several open inners, the one that ends next is a guess': [
    onAsk(`mergeMap(${WORK})`),
    ['ASK:slow:50', 'ASK:quick:10'],
    ['askEpic quick?', 'askEpic slow'],
  ],
  'where none of them ends next, they take turns': [
    onAsk('mergeMap(async () => { await sleep(20); store.dispatch(out()); await sleep(100); })'),
    ['ASK:a', 5, 'ASK:b'],
    ['askEpic a?', 'askEpic b?'],
  ],
  'several inners with one trigger leave no doubt': [
    onAsk(`mergeMap((action) => [action, action]), mergeMap(${WORK})`),
    ['ASK:a'],
    ['askEpic a', 'askEpic a'],
  ],
  'a queued value is the cause only once its inner is open': [
    onAsk(`concatMap(${WORK})`),
    ['ASK:a', 'ASK:b'],
    ['askEpic a', 'askEpic b'],
  ],
  'a cancelled inner is a guess': [
    onAsk(`switchMap((action) => defer(() => sleep(20).then(() => store.dispatch(out()))).pipe(
      takeUntil(action$.pipe(ofType('STOP')))))`),
    ['ASK:a', 5, 'STOP'],
    ['askEpic a?'],
  ],
  'a cancelled inner casts doubt on the one that replaced it, and on no later one': [
    onAsk(`switchMap(${WORK})`),
    ['ASK:a', 5, 'ASK:b', 100, 'ASK:c'],
    ['askEpic a?', 'askEpic b?', 'askEpic c'],
  ],
  'a cancelled inner that is still due casts doubt on later ones': [
    onAsk(`switchMap(${WORK})`),
    ['ASK:a:110', 5, 'ASK:b', 95, 'ASK:c'],
    ['askEpic b?', 'askEpic c?', 'askEpic c?'],
  ],
  'with no inner open, the newest is a guess': [
    onAsk('mergeMap(async () => { setTimeout(() => store.dispatch(out()), 20); })'),
    ['ASK:a'],
    ['askEpic a?'],
  ],
  'an open inner is a guess if it does not wait for the code, and there were others': [
    onAsk('mergeMap(async ({ ms }) => { sleep(50).then(() => store.dispatch(out())); await sleep(ms); })'),
    ['ASK:a:1', 40, 'ASK:b:500'],
    ['askEpic b?', 'askEpic b?'],
  ],
  'a helper that is called without await is waited for, if it is not async': [
    `const tell = () => store.dispatch(out());
     ${onAsk('mergeMap(async () => { await sleep(20); [1].forEach(tell); })')}`,
    ['ASK:a', 50, 'ASK:b'],
    ['askEpic a', 'askEpic b'],
  ],
  "the newest value is a guess for a tap's timer": [
    onAsk('tap(() => setTimeout(() => store.dispatch(out()), 20))'),
    ['ASK:a', 50, 'ASK:b', 5, 'NOISE'],
    ['askEpic a?', 'askEpic b?'],
  ],
  'what a guess triggers is no guess': [
    `const askEpic = (action$) => action$.pipe(ofType('ASK'),
       tap(() => setTimeout(() => store.dispatch({ type: 'LATE', tag: 'late' }))), ignoreElements());
     const answerEpic = (action$) => action$.pipe(ofType('LATE'), map(out));
     export default combineEpics(askEpic, answerEpic);`,
    ['ASK:a'],
    ['answerEpic late'],
  ],
  "another operator's inner is no rival": [
    `const askEpic = (action$) => merge(
       action$.pipe(ofType('POLL'), mergeMap(() => timer(500))),
       action$.pipe(ofType('ASK'), mergeMap(${WORK})),
     ).pipe(ignoreElements());
     export default askEpic;`,
    ['POLL:poll', 'ASK:a', 'POLL:again'],
    ['askEpic a'],
  ],
  'the innermost operator decides': [
    onAsk(`switchMap(() => action$.pipe(ofType('TELL'), mergeMap(${WORK})))`),
    ['ASK:outer', 'TELL:inner'],
    ['askEpic inner'],
  ],
  'an inner that opened thousands of events ago still counts': [
    onAsk(`mergeMap(async ({ ms }) => { await sleep(ms); if (ms > 1) store.dispatch(out()); })`),
    ['ASK:old:900', ...Array.from({ length: 700 }, () => ['ASK:quick:1', 1]).flat(), 'ASK:new:600'],
    ['askEpic old?', 'askEpic new'],
  ],
  "what the epic's own function starts has no trigger": [
    `const startEpic = (action$) => {
       sleep(20).then(() => JSON.parse('')).catch(() => store.dispatch(out()));
       return action$.pipe(mergeMap(() => timer(500)), ignoreElements());
     };
     export default startEpic;`,
    ['ASK:a'],
    ['startEpic none'],
  ],
  'of the epics from one factory, the one with an open inner gets it': [
    FACTORY,
    ['ASK:a', 50, 'TELL:b'],
    ['make(ASK) a', 'make(TELL) b'],
  ],
  'if two of them have one, neither gets it': [FACTORY, ['ASK:a', 5, 'TELL:b'], ['external', 'make(TELL) b']],
};

describe.each([
  ['read at the end', false],
  ['read as it comes', true],
])('%s', (_, isLive) => {
  test.each(Object.entries(CASES))('%s', async (__, [epics, script, expected]) => {
    const { outputs } = await runApp({ epics, script, isLive });
    expect(outputs()).toEqual(expected);
  });
});
