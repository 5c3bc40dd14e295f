import { inspectEpics } from 'epicscope';
import { createRecorder } from 'epicscope/recorder';
import { applyMiddleware, legacy_createStore } from 'redux';
import { expect, test } from 'vitest';
import { combineEpics, createEpicMiddleware, ofType } from 'redux-observable';
import { map } from 'rxjs';
import { hits, nearMisses, out, quietly } from '../testing/play';

const pingEpic = (action$) => action$.pipe(ofType('PING'), map(out));

hits('never-run', {
  'actions flow for ten seconds': {
    script: ['PING', 12_000, 'PING'],
    message: '2 actions went by in 12 seconds, and no epic has been run.',
  },
});

nearMisses('never-run', {
  'a few seconds': { script: ['PING', 3000, 'PING'] },
  'a run a moment later': { script: ['BOOT', 500, ({ run }) => run(pingEpic), 15_000, 'PING'] },
  'a root with no epics': { epic: combineEpics(), script: ['PING', 12_000, 'PING'] },
});

async function findingsAfter(steps: string[]) {
  quietly();
  const recorder = createRecorder();
  const middleware = inspectEpics(createEpicMiddleware(), { transport: recorder });
  for (const step of steps) {
    if (step === 'run') middleware.run(pingEpic);
    else legacy_createStore(() => 0, applyMiddleware(middleware));
  }
  return (await recorder.report()).findings;
}

test('a run before the store exists is an error, unless it is made again', async () => {
  expect(await findingsAfter(['run', 'store'])).toMatchObject([
    {
      rule: 'never-run',
      severity: 'error',
      message: expect.stringContaining('pingEpic before the store existed'),
    },
  ]);
  expect(await findingsAfter(['run', 'store', 'run'])).toEqual([]);
});
