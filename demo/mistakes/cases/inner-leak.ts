import { ofType } from 'redux-observable';
import { map, mergeMap, switchMap } from 'rxjs';
import type { Mistake, MistakeEpic } from '../mistake';

export const brokenChartEpic: MistakeEpic = (action$) =>
  action$.pipe(
    ofType('chartShown'),
    mergeMap(() =>
      action$.pipe(
        ofType('resized'),
        map(() => ({ type: 'redraw' })),
      ),
    ),
  );

export const mendedChartEpic: MistakeEpic = (action$) =>
  action$.pipe(
    ofType('chartShown'),
    switchMap(() =>
      action$.pipe(
        ofType('resized'),
        map(() => ({ type: 'redraw' })),
      ),
    ),
  );

export const innerLeak: Mistake = {
  rule: 'inner-leak',
  title: 'Inners pile up',
  story:
    'A chart is shown thirty times, and each time another listener is added. One resize then redraws it thirty times.',
  broken: brokenChartEpic,
  mended: mendedChartEpic,
  script: [
    ...Array.from({ length: 30 }, () => [{ type: 'chartShown' }, 100]).flat(),
    { type: 'resized' },
    100,
  ],
};
