import { useEffect, useState, type ReactNode } from 'react';
import type { PanelHost, Theme } from '../host';

export function Panel({ host }: { host: PanelHost }): ReactNode {
  const [theme, setTheme] = useState<Theme>('light');
  useEffect(() => host.watchTheme(setTheme), [host]);
  return <div className="epicscope" data-theme={theme} />;
}
