import { expect, test } from './fixtures';
import { expectText, textsOf } from './panel';

test('Esc closes a dialog or a sheet, and leaves the drawer of DevTools alone', async ({
  openTab,
  servePings,
}) => {
  const devtools = await (await openTab((await servePings()).url)).openDevTools();
  const { panel } = devtools;
  await expectText(panel, '[role=tab]').toContain('Timeline');
  const wasOpen = await devtools.isDrawerOpen();
  for (const button of ['Save recording', 'Settings']) {
    await panel.click(`button[aria-label="${button}"]`);
    await devtools.pressEscape('dialog button');
    await expect.poll(() => textsOf(panel, 'dialog')).toEqual([]);
    expect(await devtools.isDrawerOpen()).toBe(wasOpen);
  }
});
