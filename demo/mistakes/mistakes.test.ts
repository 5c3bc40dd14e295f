import { readFileSync } from 'node:fs';
import { createRecorder } from 'epicscope/recorder';
import { expect, test, vi } from 'vitest';
import { MISTAKES } from './index';
import { createStage } from './stage';
import { fakeEcho } from './testing/fake-echo';
import { lineOfCode } from '../../recording/analysis/written-code';
import { findingsOf } from '../../recording/findings/index';
import { createLocalReader } from '../../recording/local-reader';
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

test.for(MISTAKES.filter(({ starts }) => !starts))(
  '$rule: its finding has a line of code and evidence',
  async (mistake) => {
    quietly();
    const { transport, settle } = createLocalReader();
    void createStage(mistake, 'broken', fakeEcho, { transport }).play(() => {});
    await vi.advanceTimersByTimeAsync(10_000);
    const recording = await settle();
    const [finding] = findingsOf(recording);
    const { number, text } = lineOfCode(recording, finding)!;
    const file = readFileSync(new URL(`cases/${mistake.rule}.ts`, import.meta.url), 'utf8');
    expect(file.split('\n')[number - 1]).toContain(text);
    expect(finding.evidence).not.toEqual([]);
  },
);

test('every rule has a mistake in the demo and a section in the manual', () => {
  const names = RULES.map(({ name }) => name);
  const manual = readFileSync(new URL('../../docs/findings.md', import.meta.url), 'utf8');
  expect(MISTAKES.map(({ rule }) => rule)).toEqual(names);
  expect([...manual.matchAll(/^### `(.+)`/gm)].map(([, name]) => name)).toEqual(names);
  expect(manual.match(/^\/\/ Wrong/gm)).toHaveLength(names.length);
});
