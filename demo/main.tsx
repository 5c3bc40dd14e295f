import type { ReactElement } from 'react';
import { createRoot } from 'react-dom/client';
import { Provider } from 'react-redux';
import { createApi } from './api/client';
import type { NetworkConditions } from './api/shapes';
import { embedPanel } from './embedded-panel';
import { createDemoStore, type InspectOptions } from './store';
import { NetworkControls } from './ui/network-controls';
import { ScenesPage } from './ui/scenes-page';
import { PanelOffer, Shell } from './ui/shell';

const parameters = new URLSearchParams(location.search);

function scenes(options: InspectOptions): ReactElement {
  let conditions: NetworkConditions = {
    latency: Number(parameters.get('latency') ?? 800),
    failurePercent: Number(parameters.get('failures') ?? 0),
  };
  const api = createApi(location.origin, () => conditions);
  const { store, isInspected } = createDemoStore({ api }, options);
  return (
    <Shell controls={<NetworkControls initial={conditions} onChange={(changed) => (conditions = changed)} />}>
      {!isInspected && <PanelOffer />}
      <Provider store={store}>
        <ScenesPage />
      </Provider>
    </Shell>
  );
}

const options =
  parameters.get('panel') === 'embedded' ? { transport: embedPanel(document.getElementById('panel')!) } : {};
createRoot(document.getElementById('app')!).render(scenes(options));
