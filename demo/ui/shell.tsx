import type { ReactElement, ReactNode } from 'react';
import { linkWith } from './links';

interface ShellProps {
  page: 'scenes' | 'mistakes';
  /** Whether to offer the embedded panel. */
  unrecorded: boolean;
  controls?: ReactNode;
  children: ReactNode;
}

export function Shell({ page, unrecorded, controls, children }: ShellProps): ReactElement {
  const tab = (target: ShellProps['page'], title: string): ReactElement => (
    <a
      href={linkWith({ page: target, rule: null, run: null })}
      aria-current={target === page ? 'page' : undefined}
    >
      {title}
    </a>
  );
  return (
    <>
      <header className="masthead">
        <h1>Epicscope demo</h1>
        <nav aria-label="Pages">
          {tab('scenes', 'Scenes')}
          {tab('mistakes', 'Common mistakes')}
        </nav>
        {controls}
      </header>
      {unrecorded && (
        <p className="offer">
          The Epicscope extension is not running here, so nothing is recorded.{' '}
          <a href={linkWith({ panel: 'embedded' })}>Show the panel in this page</a>
        </p>
      )}
      {children}
    </>
  );
}
