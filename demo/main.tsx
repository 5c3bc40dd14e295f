import type { ReactElement } from 'react';
import { createRoot } from 'react-dom/client';
import { Provider } from 'react-redux';
import { createApi } from './api/client';
import type { NetworkConditions } from './api/shapes';
import { embedPanel } from './embedded-panel';
import { createEcho } from './mistakes/echo';
import { MISTAKES } from './mistakes/index';
import { VARIANTS } from './mistakes/mistake';
import { createStage } from './mistakes/stage';
import { createDemoStore, type InspectOptions } from './store';
import { MistakesPage } from './ui/mistakes-page';
import { NetworkControls } from './ui/network-controls';
import { ScenesPage } from './ui/scenes-page';
import { Shell } from './ui/shell';

const parameters = new URLSearchParams(location.search);

function scenes(options: InspectOptions): ReactElement {
  let conditions: NetworkConditions = {
    latency: Number(parameters.get('latency') ?? 800),
    failurePercent: Number(parameters.get('failures') ?? 0),
  };
  const api = createApi(location.origin, () => conditions);
  const { store, isInspected } = createDemoStore({ api }, options);
  return (
    <Shell
      page="scenes"
      unrecorded={!isInspected}
      controls={<NetworkControls initial={conditions} onChange={(changed) => (conditions = changed)} />}
    >
      <Provider store={store}>
        <ScenesPage />
      </Provider>
    </Shell>
  );
}

function mistakes(options: InspectOptions): ReactElement {
  const mistake = MISTAKES.find(({ rule }) => rule === parameters.get('rule')) ?? MISTAKES[0]!;
  const variant = VARIANTS.find((name) => name === parameters.get('run'));
  const stage = createStage(mistake, variant ?? 'mended', createEcho(location.origin), options);
  // Only an inspected store cuts a loop, so no broken epic may run without one.
  const run = variant && stage.isInspected ? { variant, stage } : undefined;
  return (
    <Shell page="mistakes" unrecorded={!stage.isInspected}>
      <MistakesPage mistake={mistake} run={run} canRun={stage.isInspected} />
    </Shell>
  );
}

const options =
  parameters.get('panel') === 'embedded' ? { transport: embedPanel(document.getElementById('panel')!) } : {};
const page = parameters.get('page') === 'mistakes' ? mistakes : scenes;
createRoot(document.getElementById('app')!).render(page(options));
