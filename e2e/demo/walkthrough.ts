// The steps of docs/walkthrough.md. The screenshot script takes its pictures along them, and a test keeps them true.
import type { Surface } from '../browsers/extension-browser';
import { clickText, expectText, INSPECTOR, selectAction } from '../devtools/panel';

interface Walk {
  panel: Surface;
  /** Loads the demo with these parameters. */
  visit: (parameters: string) => Promise<unknown>;
  picture: (name: string) => Promise<void>;
}

const MISTAKE = 'page=mistakes&rule=stale-result';
const CAPTIONS = '.es-caption';

export async function walkThrough({ panel, visit, picture }: Walk): Promise<void> {
  await visit(`${MISTAKE}&run=broken`);
  await expectText(panel, CAPTIONS).toMatch(/text=slow · 200.* · 200/s);
  await expectText(panel, '.es-lane').toMatch(/actions 4.*mergeMap\(…\)/s);
  await picture('timeline');

  await selectAction(panel, 'found');
  await expectText(panel, INSPECTOR).toContain('Triggered by search "slow"');
  await clickText(panel, 'button', 'Isolate this story');
  await expectText(panel, '.es-chips').toContain('Story of search "slow"');
  await picture('story');
  await panel.click('.es-chip');
  await panel.click('button[aria-label="Close the inspector"]');

  await clickText(panel, '[role="tab"]', 'Findings');
  await expectText(panel, '[role="tabpanel"]').toMatch(/Replace mergeMap with switchMap/);
  await picture('finding');

  await clickText(panel, '[role="tab"]', 'Timeline');
  await visit(`${MISTAKE}&run=mended`);
  await expectText(panel, CAPTIONS).toContain('cancelled by switchMap on search "fast"');
  await expectText(panel, CAPTIONS).toMatch(/ · aborted.* · 200/s);
  await selectAction(panel, 'search "slow"');
  await clickText(panel, `${INSPECTOR} button`, 'opened an inner');
  await expectText(panel, INSPECTOR).toMatch(/Cancelled after .*text=slow.*aborted/);
  await picture('mended');
}
