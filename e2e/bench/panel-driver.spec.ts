import { expect, test } from '../panel/harness';
import { addBench, inPage, workForKeys } from './panel-driver';

test('the work of a frame includes the paint of the canvas, which ends React’s render', async ({
  page,
  panel,
}) => {
  await panel.start('search');
  for (const query of ['r', 'rx']) await panel.dispatch('search/typed', query);
  await expect(panel.row('searchEpic')).toContainText('2 runs');
  await addBench(page);
  await inPage(page, 'plant', { msAPaint: 40 });

  const work = await workForKeys(page, 'wws');
  expect(work).toHaveLength(3);
  // A busy machine can only add to it.
  expect(Math.min(...work.map(({ duration }) => duration))).toBeGreaterThanOrEqual(39);
});
