import { entrySize, memory, ratio, roundsOf, type Figure } from './figures';
import { withDevToolsClosed, withPanelOpen } from './in-browser';
import { inNode } from './in-node';
import type { Job, Runner } from './job';

const chromium = () => withDevToolsClosed('chromium');
const chromiumPanel = () => withPanelOpen('chromium');
const firefox = () => withDevToolsClosed('firefox');
const firefoxPanel = () => withPanelOpen('firefox');

const RECORDER: Job = { tool: 'recorder', measure: 'dispatching', workload: 'standard' };
const EXTENSION: Job = { ...RECORDER, tool: 'extension' };

const row = (what: string, place: () => Promise<Runner>, job: Job) => async () => [
  ratio(what, await roundsOf(place, job)),
];

/** By the name that runs it alone. */
export const ROWS: Record<string, () => Promise<Figure[]>> = {
  async node() {
    const rounds = await roundsOf(inNode, RECORDER);
    return [ratio('Node, with the recorder', rounds), ratio('Then its report()', rounds, 'reportTime')];
  },
  chromium: row('Chromium, DevTools closed', chromium, EXTENSION),
  'chromium-panel': row('Chromium, the panel open', chromiumPanel, EXTENSION),
  firefox: row('Firefox, DevTools closed', firefox, EXTENSION),
  'firefox-panel': row('Firefox, the panel open', firefoxPanel, EXTENSION),
  outside: row('RxJS code outside the epics', inNode, { ...RECORDER, measure: 'outsideEpics' }),
  'start-up': row('Start-up with 500 epics', inNode, {
    ...RECORDER,
    measure: 'startUp',
    workload: 'manyEpics',
  }),
  memory: () => memory(chromium),
  size: async () => [entrySize()],

  app: row('An app of 500 epics, in Node', inNode, { ...RECORDER, workload: 'app' }),
  'app-panel': row('That app in Chromium, the panel open', chromiumPanel, { ...EXTENSION, workload: 'app' }),
  cancelling: row('Promises, three in four cancelled', inNode, { ...RECORDER, workload: 'cancelling' }),
  'large-payloads': row('Payloads of 1,000 rows', inNode, { ...RECORDER, workload: 'largePayloads' }),
  'rxjs-spy': row('rxjs-spy 8, in Node', inNode, { ...RECORDER, tool: 'rxjs-spy' }),
  'rxjs-insights': row('rxjs-insights 0.5, in Node', inNode, { ...RECORDER, tool: 'rxjs-insights' }),
};
