import * as redux from 'redux';
import * as ro from 'redux-observable';
import * as rx from 'rxjs';
import { describe, expect, test } from 'vitest';
import { loadLibraries, loadRxjs6 } from '../testing/libraries';
import { out, play } from '../testing/play';

describe.each([
  ['RxJS 7', () => ({ rx, ro, redux })],
  ['RxJS 7 that has not been hooked yet', loadLibraries],
  ['RxJS 6', loadRxjs6],
])('a pipeline that is built outside any epic, with %s', (_, load) => {
  /** The service is made before `inspectEpics` is called, as at the top of a module. */
  async function playWith(operators, script) {
    const libraries: any = await load();
    const { rx, ro } = libraries;
    const request = (ms) => rx.timer(ms).pipe(rx.map(out));
    const services = [0, 1].map(() => {
      const [typed$, stopped$] = [new rx.Subject(), new rx.Subject()];
      return { typed$, stopped$, answers$: typed$.pipe(...operators({ rx, request, stopped$ })) };
    });
    const feed = (type, subject) => (action$, _, service) =>
      action$.pipe(
        ro.ofType(type),
        rx.tap(() => service[subject].next(0)),
        rx.ignoreElements(),
      );
    const answerEpic = (_action$, _, { answers$ }) => answers$;
    const epic = ro.combineEpics(answerEpic, feed('IN', 'typed$'), feed('STOP', 'stopped$'));
    return play({ libraries, epic, dependencies: () => services.pop(), script });
  }

  test('gets lanes and inners', async () => {
    const operators = ({ rx, request }) => [rx.debounceTime(20), rx.switchMap(() => request(50))];
    const { triggers, inners, report } = await playWith(operators, 'IN:x IN:a 30 IN:b NOISE');
    expect(triggers).toBe('b');
    expect(inners).toEqual(['switchMap a cancelled switchMap b', 'switchMap b completed']);
    expect(report.epics[0]).toMatchObject({
      name: 'answerEpic',
      operators: [expect.any(String), 'switchMap'],
    });
  });

  test('says what cancelled an inner', async () => {
    const operators = ({ rx, request, stopped$ }) => [
      rx.mergeMap(() => request(50).pipe(rx.takeUntil(stopped$))),
    ];
    const { inners } = await playWith(operators, 'IN:a STOP IN:b');
    expect(inners).toEqual(['mergeMap a cancelled takeUntil STOP', 'mergeMap b completed']);
  });

  test('keeps the order of a queue', async () => {
    const { triggers } = await playWith(
      ({ rx, request }) => [rx.concatMap(() => request(50))],
      'IN:a IN:b IN:c',
    );
    expect(triggers).toBe('a b c');
  });
});
