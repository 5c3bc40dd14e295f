import type { ReactNode } from 'react';
import * as v from 'valibot';
import { toggled } from '../filters';
import { formatNumber } from '../format';
import { defineSetting, useSetting } from '../settings';

const closedSections = defineSetting('closed-sections', v.array(v.string()), []);

interface SectionProps {
  title: string;
  count?: number;
  children: ReactNode;
}

/** A part of the inspector that folds, and stays folded from one selection to the next. */
export function Section({ title, count, children }: SectionProps): ReactNode {
  const [closed, setClosed] = useSetting(closedSections);
  const open = !closed.includes(title);
  return (
    // oxlint-disable-next-line jsx-a11y/prefer-tag-over-role -- a landmark for each would drown the real ones
    <div className="es-section" role="group" aria-label={title}>
      <h3>
        <button type="button" aria-expanded={open} onClick={() => setClosed(toggled(closed, title))}>
          <span className="es-twisty" data-open={open} />
          {title}
          {count !== undefined && <span className="es-muted">{formatNumber(count)}</span>}
        </button>
      </h3>
      {open && <div className="es-section-body">{children}</div>}
    </div>
  );
}
