import { ofType } from 'redux-observable';
import { NEVER, concatMap, delay, from, groupBy, interval, map, mergeMap, switchMap, takeUntil } from 'rxjs';
import { hits, nearMisses, out, request, times } from '../testing/play';

const flattening = (flatten, inner) => {
  const workEpic = (action$) => action$.pipe(ofType('IN'), flatten(inner));
  return workEpic;
};
const pollEpic = (action$) =>
  action$.pipe(
    ofType('IN'),
    mergeMap(() => interval(2000).pipe(map(out))),
  );
const steadily = times(40, 'IN', 200);

hits('inner-leak', {
  pollers: {
    epic: pollEpic,
    script: steadily,
    message: 'In pollEpic, mergeMap has 40 inners open and adds one for each IN, while none have ended.',
  },
  'a queue behind an endless inner': {
    epic: flattening(concatMap, () => NEVER),
    script: steadily,
    message: /39 values queued behind an inner/,
  },
  'a queue that is served too slowly': {
    epic: flattening(concatMap, () => request(1000)),
    script: steadily,
    message: /faster than its inners finish/,
  },
});

nearMisses('inner-leak', {
  'a few long inners': { epic: pollEpic, script: times(8, 'IN', 1000), also: ['duplicate-feed'] },
  'a burst in flight': { epic: flattening(mergeMap, () => request(5000)), script: times(100, 'IN') },
  'a large job in a queue': {
    epic: flattening(mergeMap, () => from(Array(200).keys()).pipe(concatMap(() => request(100)))),
    script: ['IN', 3000],
  },
  'slow inners that level off': {
    epic: flattening(mergeMap, () => request(6000)),
    script: times(80, 'IN', 200),
  },
  'a queue that drains': { epic: flattening(concatMap, () => request(1000)), script: [...steadily, 30_000] },
  'inners that are ended': {
    epic: (action$) =>
      action$.pipe(
        ofType('IN'),
        mergeMap(() => NEVER.pipe(takeUntil(action$.pipe(ofType('STOP'))))),
      ),
    script: [...steadily, 'STOP'],
  },
  switchMap: { epic: flattening(switchMap, () => NEVER), script: steadily },
  'a long delay': {
    epic: (action$) => action$.pipe(ofType('IN'), delay(60_000), map(out)),
    script: steadily,
    needsLabels: true,
  },
  'a group for each key': {
    epic: (action$) =>
      action$.pipe(
        ofType('IN'),
        groupBy((a: any) => a.tag),
        mergeMap((group$) => group$.pipe(switchMap(() => NEVER))),
      ),
    script: Array.from({ length: 40 }, (_, key) => [`IN:${key}`, 200]).flat(),
  },
});
