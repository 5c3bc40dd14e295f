import type { KeyboardEvent, ReactNode } from 'react';
import type { Finding } from '../../recording/findings/finding';
import type { ViewName } from '../view-props';

export const VIEW_TITLES: Record<ViewName, string> = {
  timeline: 'Timeline',
  actions: 'Actions',
  flow: 'Flow',
  findings: 'Findings',
};
const VIEWS = Object.keys(VIEW_TITLES) as ViewName[];

interface TabsProps {
  view: ViewName;
  setView: (view: ViewName) => void;
  findings: Finding[];
}

export function Tabs({ view, setView, findings }: TabsProps): ReactNode {
  function moveByKey(event: KeyboardEvent<HTMLElement>): void {
    const now = VIEWS.indexOf(view);
    const wanted = { ArrowLeft: now - 1, ArrowRight: now + 1, Home: 0, End: -1 }[event.key];
    if (wanted === undefined) return;
    event.preventDefault();
    const index = (wanted + VIEWS.length) % VIEWS.length;
    setView(VIEWS[index]!);
    event.currentTarget.parentElement?.querySelectorAll('button')[index]?.focus();
  }

  return (
    <div className="es-tabs" role="tablist" aria-label="Views">
      {VIEWS.map((name) => (
        <button
          key={name}
          type="button"
          role="tab"
          aria-selected={name === view}
          tabIndex={name === view ? 0 : -1}
          onClick={() => setView(name)}
          onKeyDown={moveByKey}
        >
          {VIEW_TITLES[name]}
          {name === 'findings' && findings.length > 0 && (
            <>
              {' '}
              <span className="es-count" data-severity={findings[0]!.severity}>
                {findings.length}
              </span>
            </>
          )}
        </button>
      ))}
    </div>
  );
}
