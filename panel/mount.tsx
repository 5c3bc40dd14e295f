import { createRoot } from 'react-dom/client';
import type { PanelHost } from './host';
import './theme.css';
import { Panel } from './shell/panel';

/** Shows the panel in `element`, which it fills, until the returned function is called. */
export function mountPanel(element: HTMLElement, host: PanelHost): () => void {
  const root = createRoot(element);
  root.render(<Panel host={host} />);
  return () => root.unmount();
}
