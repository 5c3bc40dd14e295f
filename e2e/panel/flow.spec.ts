import { expect, test } from './harness';
import { views } from './views';

test('draws types and epics with counts, and a click filters the timeline', async ({ page, panel }) => {
  const { node, title } = views(page);
  await panel.start('app');
  await panel.dispatch('search/typed', 'r');
  await panel.dispatch('search/typed', 'rx');
  await panel.answer('rx');
  await panel.showTab('Flow');
  await expect(node('search/typed')).toHaveAccessibleName('Type search/typed 2 actions');
  await expect(node('searchEpic')).toHaveAttribute(
    'title',
    /triggered searchEpic 1 time[^]*cancelled an inner of searchEpic 1 time/,
  );
  await expect(page.locator('.es-flow-unconnected')).toContainText('uploadEpic');

  await node('search/done').press('Enter');
  await expect(title).toHaveText('search/done');
  await page.getByRole('button', { name: 'Open in the timeline' }).click();
  await expect(panel.row('searchEpic')).toBeVisible();
  await expect(panel.row('toastEpic')).toBeVisible();
  await expect(panel.row('uploadEpic')).toHaveCount(0);
});

test('marks the edges of a cycle', async ({ page, panel }) => {
  await page.evaluate(() => {
    const { filter, take, map } = harness.rx;
    const isBall = filter(({ type }) => type === 'ping' || type === 'pong');
    const hit = map(({ type }) => ({ type: type === 'ping' ? 'pong' : 'ping' }));
    harness.start((action$) => action$.pipe(isBall, take(4), hit));
  });
  await panel.dispatch('ping');
  await panel.showTab('Flow');
  await expect(page.locator('.es-flow-diagram text')).toHaveText(['↻2', '↻2', '↻2', '↻2']);
});

test('with 500 epics it shows a neighbourhood, which a search or a click moves', async ({ page, panel }) => {
  const { node } = views(page);
  await panel.start('load');
  await panel.call('load', 500);
  await panel.showTab('Flow');
  await expect(page.getByText(/Around load\/0\/asked: \d of 2,000 types and epics/)).toBeVisible();
  await page.getByRole('searchbox', { name: 'Search' }).fill('load/123/done');
  await expect(node('load/123/answered')).toBeVisible();
  await expect(page.locator('.es-flow-node')).toHaveCount(4);
  await node('load/123/asked').click();
  await expect(page.getByText('Around load/123/asked')).toBeVisible();
});

test('two edges between the same nodes run side by side', async ({ page, panel }) => {
  await panel.start('app');
  for (const type of ['search/typed', 'search/typed', 'upload/started', 'upload/aborted', 'save/asked']) {
    await panel.dispatch(type, type);
  }
  await panel.answer('search/typed');
  await panel.showTab('Flow');
  const counts = page.locator('.es-flow-diagram g', { hasText: /^search\/typed/ }).locator('text');
  await expect(counts).toHaveText(['1', '✕1']);
  const [upper, lower] = await counts.evaluateAll((all) =>
    all.map((count) => Number(count.getAttribute('y'))),
  );
  expect(lower - upper).toBe(12);
});

test('an edge runs one way, crosses no node, and has its count on it', async ({ page, panel }) => {
  await page.evaluate(() => {
    const { ofType, combineEpics } = harness.reduxObservable as any;
    const turn =
      (from, ...to) =>
      (action$) =>
        action$.pipe(
          ofType(...from),
          harness.rx.mergeMap(() => to.map((type) => ({ type }))),
          harness.rx.take(9),
        );
    harness.start(
      combineEpics(
        turn(['a'], 'b', 'a/very/long/type/of/action', 'c', 'd', 'e'),
        turn(['b', 'e'], 'f'),
        turn(['a', 'f'], 'g', 'b'),
      ),
    );
  });
  await panel.dispatch('a');
  await panel.showTab('Flow');
  await expect(page.locator('.es-flow-diagram g')).toHaveCount(13);
  const faults = await page.locator('.es-flow-diagram').evaluate((diagram) => {
    const nodes = [...diagram.querySelectorAll<HTMLElement>('.es-flow-node')];
    return [...diagram.querySelectorAll('g')].flatMap((edge) => {
      const [path, count] = [edge.querySelector('path')!, edge.querySelector('text')!];
      const points = Array.from({ length: path.getTotalLength() }, (_, along) =>
        path.getPointAtLength(along),
      );
      const [countX, countY] = ['x', 'y'].map((name) => Number(count.getAttribute(name)));
      const directions = new Set(points.slice(1).map(({ x }, place) => Math.sign(x - points[place].x)));
      const isIn = ({ x, y }, { offsetLeft, offsetTop, offsetWidth, offsetHeight }) =>
        x > offsetLeft + 1 &&
        x < offsetLeft + offsetWidth - 1 &&
        y > offsetTop &&
        y < offsetTop + offsetHeight;
      return [
        directions.has(1) && directions.has(-1) && 'turns back',
        nodes.some((node) => points.some((point) => isIn(point, node))) && 'crosses a node',
        points.every(({ x, y }) => Math.hypot(x - countX, y - countY) > 1) && 'misses its count',
      ].flatMap((fault) => (fault ? `${edge.querySelector('title')!.textContent}: ${fault}` : []));
    });
  });
  expect(faults).toEqual([]);
});
