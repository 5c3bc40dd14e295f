import type { ReactElement, ReactNode } from 'react';

/** This page's address, with one parameter set or removed. */
function linkWith(name: string, value: string | null): string {
  const url = new URL(location.href);
  if (value === null) url.searchParams.delete(name);
  else url.searchParams.set(name, value);
  return url.href;
}

interface ShellProps {
  controls?: ReactNode;
  children: ReactNode;
}

export function Shell({ controls, children }: ShellProps): ReactElement {
  return (
    <>
      <header className="masthead">
        <h1>Epicscope demo</h1>
        {controls}
      </header>
      {children}
    </>
  );
}

export function PanelOffer(): ReactElement {
  return (
    <p className="offer">
      The Epicscope extension is not running here, so nothing is recorded.{' '}
      <a href={linkWith('panel', 'embedded')}>Show the panel in this page</a>
    </p>
  );
}
