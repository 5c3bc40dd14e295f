import { combineEpics, ofType } from 'redux-observable';
import { map, mergeMap } from 'rxjs';
import { expect, test, vi } from 'vitest';
import { findingsOf } from './index';
import { Recording } from '../model/recording';
import { out, play, reopen, request, times } from './testing/play';

const arrayEpic = (action$) =>
  action$.pipe(
    ofType('BAD'),
    map(() => [out()]),
  );
const racyEpic = (action$) =>
  action$.pipe(
    ofType('IN'),
    mergeMap((a: any) => request(a.tag === 'slow' ? 90 : 10)),
  );
const epic = combineEpics(racyEpic, arrayEpic as any);
const race = ['IN:slow', 5, 'IN:fast', 100];

test('errors come first, with their source line and their evidence', async () => {
  const { recording } = await play({ epic, script: [...race, 'BAD'] });
  const [error, hint] = findingsOf(recording);
  expect([error.severity, hint.severity]).toEqual(['error', 'hint']);
  expect(error.position?.url).toMatch(/examination\.test\.ts$/);
  expect(error.position).toEqual(recording.labels.operators.get(error.operator)?.position);
  expect(recording.valueOf(error.evidence[0])).toEqual([out()]);
  expect(recording.valueOf(recording.events.trigger(hint.evidence[0]))).toEqual({ type: 'IN', tag: 'slow' });
});

test('labels that arrive late change the wording and not the key', async () => {
  const { recording, unlabelled } = await play({ epic, script: ['BAD'] });
  expect(unlabelled[0].message).toContain('from an operator');
  expect(findingsOf(recording)[0]).toMatchObject({
    key: unlabelled[0].key,
    message: expect.stringContaining('from map'),
  });
});

test('only new events are read', async () => {
  const { recording, dispatch } = await play({ epic, script: times(50, 'IN', 20) });
  const firstNew = recording.events.next;
  dispatch('BAD');
  const kind = vi.spyOn(recording.events, 'kind');
  expect(findingsOf(recording)).toHaveLength(1);
  expect(kind.mock.calls.flat().filter((id) => id > 0 && id < firstNew)).toEqual([]);
});

test('clearing forgets the findings, and later mistakes are found again', async () => {
  const clear = ({ recording }) => recording.clear();
  const { findings } = await play({ epic, script: ['BAD', 'BAD', ...race, clear, 'BAD'] });
  expect(findings).toMatchObject([{ rule: 'not-an-action', count: 1 }]);
});

test('once old events are dropped, the findings are those of a saved file', async () => {
  let small: Recording;
  const mirror = ({ recording }) => {
    small = new Recording(recording.info, 256);
    const append = recording.append.bind(recording);
    vi.spyOn(recording, 'append').mockImplementation((batch: any) => {
      append(batch);
      const { epics, operators, sites } = recording;
      small.addStructure({
        epics: [...epics.values()],
        operators: [...operators.values()],
        sites: [...sites.values()],
      });
      small.append(batch);
      findingsOf(small);
    });
  };
  await play({ epic, script: [mirror, ...times(40, 'BAD', ...race)] });
  const findings = findingsOf(small!);
  expect(small!.dropped).toBeGreaterThan(0);
  expect(findings.map(({ rule }) => rule)).toEqual(['not-an-action', 'stale-result']);
  expect(findings.every(({ count, evidence }) => count < 40 && evidence.length > 0)).toBe(true);
  expect(findingsOf(reopen(small!))).toEqual(findings);
});
