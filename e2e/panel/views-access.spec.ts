import { expect, test } from './harness';
import { views } from './views';

for (const [theme, width, height] of [
  ['light', 1200, 300],
  ['dark', 450, 800],
] as const) {
  test(`every view fits ${width} × ${height} in the ${theme} theme, with no serious axe violation`, async ({
    page,
    panel,
  }) => {
    const { inspectAction, inspector, logRow, node, findings, section } = views(page);
    const check = async () => {
      expect(await panel.violations()).toEqual([]);
      const panes = page.locator(
        '.es-inspector-body, .es-inspector-header, .es-view-bar, .es-log > *, .es-findings',
      );
      const tooWide = await panes.evaluateAll((all) =>
        all
          .filter((pane) => pane.scrollWidth > pane.clientWidth)
          .map((pane) => pane.className || pane.tagName),
      );
      expect(tooWide).toEqual([]);
    };
    await page.setViewportSize({ width, height });
    await panel.call('setTheme', theme);
    await panel.start('app');
    await panel.dispatch('search/typed', 'r');
    await panel.dispatch('search/typed', 'a long query '.repeat(20));
    await panel.answer('a long query '.repeat(20), ['rxjs']);
    await panel.dispatch('broken/asked');

    await inspectAction('search/done');
    await check();
    await page.getByRole('button', { name: 'Tree' }).click();
    await logRow('a long query').click();
    await section('Led to').getByRole('button', { name: 'cancelled an inner' }).click();
    await check();
    await inspector.getByRole('button', { name: 'switchMap(…)' }).first().click();
    await panel.showTab('Flow');
    await check();
    await node('brokenEpic').click();
    await panel.showTab('Findings');
    await expect(findings).toHaveCount(1);
    await check();
  });
}
