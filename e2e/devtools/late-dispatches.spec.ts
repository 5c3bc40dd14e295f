import { openRecording } from '../../recording/recorder';
import { bundleApp } from './bundle-app';
import { expect, test } from './fixtures';
import { actionCount, clickText, expectText, INSPECTOR, saveRecording, textsOf } from './panel';

test("an epic keeps what it dispatches late, in the panel and in its file, and never a component's dispatch", async ({
  extension,
  openTab,
  servePings,
}) => {
  const tab = await openTab((await servePings(bundleApp('late-app.ts'))).url);
  const { panel } = await tab.openDevTools();
  await expectText(panel).toContain('orderEpic');
  await clickText(panel, '[role="tab"]', 'Actions');
  await tab.evaluate(() => (window as any).placeOrder());

  const isClaimed = async () =>
    (await textsOf(panel, 'tbody tr')).filter(Boolean).map((row) => /orderEpic order\/placed/.test(row));
  await expect.poll(isClaimed).toEqual([false, true, true, true, false, true]);
  await clickText(panel, 'td.es-log-action', 'order/closed');
  await expectText(panel, INSPECTOR).toMatch(
    /store\.dispatch in orderEpic.*Triggered by order\/placed.*a guess: the epic dispatched this later/,
  );
  await clickText(panel, '[role="tab"]', 'Timeline');
  await expect.poll(() => actionCount(panel)).toBe(6);
  // Only an epic with outputs has a latency.
  await expectText(panel, '.es-lane[data-kind="epic"]').toContain('median');

  const { actions } = await (await openRecording(await saveRecording(extension, panel))).report();
  expect(actions.map(({ type, epic, trigger, guessed }) => [type, epic, trigger, guessed])).toEqual([
    ['order/placed', null, null, false],
    ['order/priced', 'orderEpic', 1, false],
    ['order/audited', 'orderEpic', 1, false],
    ['order/paid', 'orderEpic', 1, false],
    ['receipt/shown', null, null, false],
    ['order/closed', 'orderEpic', 1, true],
  ]);
});
