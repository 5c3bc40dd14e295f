import { readFileSync } from 'node:fs';
import { createRecorder } from 'epicscope/recorder';
import { expect, test, vi } from 'vitest';
import { MISTAKES } from './index';
import { createStage } from './stage';
import { fakeEcho } from './testing/fake-echo';
import { RULES } from '../../recording/findings/rules/index';
import { quietly } from '../../recording/findings/testing/play';

async function rulesFound(mistake, variant) {
  const recorder = createRecorder();
  const playing = createStage(mistake, variant, fakeEcho, { transport: recorder }).play(() => {});
  await vi.advanceTimersByTimeAsync(10_000);
  await playing;
  return (await recorder.report()).findings.map(({ rule }) => rule);
}

test.for(MISTAKES)(
  '$rule: the broken epic gives this finding alone, and the mended one none',
  async (mistake) => {
    quietly();
    expect(await rulesFound(mistake, 'broken')).toEqual([mistake.rule]);
    expect(await rulesFound(mistake, 'mended')).toEqual([]);
  },
);

test('every rule has a mistake in the demo and a section in the manual', () => {
  const names = RULES.map(({ name }) => name);
  const manual = readFileSync(new URL('../../docs/findings.md', import.meta.url), 'utf8');
  expect(MISTAKES.map(({ rule }) => rule)).toEqual(names);
  expect([...manual.matchAll(/^### `(.+)`/gm)].map(([, name]) => name)).toEqual(names);
});
