import { expect, test } from './harness';
import { views } from './views';

/** Dispatches what `make` gives in the page, which keeps it, and opens the payload in the inspector. */
async function inspectPayload(page, panel, make) {
  await panel.start('search');
  await page.evaluate(
    `harness.store.dispatch((window.kept = { type: 'value', payload: (${make})() })), null`,
  );
  await views(page).inspectAction('value');
  const tree = page.getByRole('tree', { name: 'Action' });
  const item = (name) => tree.getByRole('treeitem', { name });
  await item(/^payload/).click();
  return { tree, item };
}

test('shows values for what they are, and markup as text', async ({ page, panel }) => {
  const { tree, item } = await inspectPayload(page, panel, () => {
    const value: any = {
      map: new Map([['a', 1n]]),
      set: new Set([1]),
      when: new Date(0),
      error: new RangeError('too far'),
      url: new (class Ticket {
        seat = 4;
      })(),
      node: document.body,
      markup: '<img src=x>',
    };
    return Object.assign(value, { self: value });
  });
  await expect(tree.locator('[aria-level="3"]')).toContainText([
    'map: Map(1) {"a" => 1n}',
    'set: Set(1) {1}',
    'when: 1970-01-01T00:00:00.000Z',
    'error: RangeError: too far',
    'Ticket {seat: 4}',
    'node: HTMLBodyElement <body>',
    'markup: "<img src=x>"',
    'self: [cycle]',
  ]);
  await item(/^map/).click();
  await expect(item(/^"a"/)).toContainText('1n');
});

test('loads what was truncated, or says that it is no longer held', async ({ page, panel }) => {
  const { item } = await inspectPayload(page, panel, () => Array.from({ length: 250 }, (_, index) => index));
  await item('150 more items: load').click();
  await expect(item(/^199: 199/)).toBeVisible();
  await expect(views(page).section('Action')).toContainText('as it is now');
  await panel.call('unload');
  await item(/^… 50 more items/).click();
  await expect(item('50 more items: no longer held')).toBeVisible();
});

test('loads the rest of a state change', async ({ page, panel }) => {
  await page.evaluate(() => {
    const reducer = (state = { ids: null }, { type }) =>
      type === 'fill' ? { ids: new Set(Array(120).keys()) } : state;
    harness.start('search', { reducer });
  });
  await panel.dispatch('fill');
  await views(page).inspectAction('fill');
  const after = page.getByRole('tree', { name: 'state.ids after' });
  await after.getByRole('treeitem').click();
  await after.getByRole('treeitem', { name: '20 more items: load' }).click();
  await expect(after.getByRole('treeitem').last()).toContainText('119: 119');
});

test('moves, folds and copies by keyboard, and copies by mouse', async ({ page, panel }) => {
  const copied = await views(page).watchClipboard();
  const { tree, item } = await inspectPayload(page, panel, () => ({ user: { name: 'Ada' } }));
  for (const key of ['ArrowDown', 'ArrowRight', 'ControlOrMeta+c']) await tree.press(key);
  await expect(item(/^name/)).toBeVisible();
  await expect.poll(copied).toBe('{\n  "name": "Ada"\n}');
  await item(/^name/).hover();
  await item(/^name/).getByRole('button', { name: 'Copy' }).click();
  await expect.poll(copied).toBe('Ada');
  for (const key of ['ArrowLeft', 'ArrowLeft', 'ArrowLeft']) await tree.press(key);
  await expect(item(/^payload/)).toHaveAttribute('aria-expanded', 'false');
});
