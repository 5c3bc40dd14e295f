import type { ReactNode } from 'react';
import { EPIC_FILTERS, epicFilter, hiddenTypes, type EpicFilter } from '../filters';
import { formatCount } from '../format';
import { Icon, IconButton } from '../icon';
import { Popover } from '../popover';
import { useSetting } from '../settings';
import { Help } from './help';
import type { Viewport } from './viewport';

const FILTER_TITLES: Record<EpicFilter, string> = {
  all: 'All epics',
  active: 'Active epics',
  cancelled: 'With cancellations',
  errored: 'With errors',
};

interface ControlsProps {
  viewport: Viewport;
  /** Whether the recording can still grow. */
  live: boolean;
  /** A story has its own epics, whatever the filter says. */
  inStory: boolean;
  showStillOpen: () => void;
  anyExpanded: boolean;
  expandAll: (expanded: boolean) => void;
  helpState: [boolean, (open: boolean) => void];
}

/** The corner above the labels. */
export function Controls(props: ControlsProps): ReactNode {
  const { viewport, live, inStory, showStillOpen, anyExpanded, expandAll, helpState } = props;
  const [filter, setFilter] = useSetting(epicFilter);
  return (
    <div className="es-timeline-controls">
      <select
        className="es-select"
        aria-label="Epics to show"
        data-filtering={filter !== 'all' || undefined}
        value={filter}
        disabled={inStory}
        onChange={({ target }) => {
          const chosen = EPIC_FILTERS[target.selectedIndex];
          if (chosen) setFilter(chosen);
          else showStillOpen();
        }}
      >
        {EPIC_FILTERS.map((name) => (
          <option key={name} value={name}>
            {FILTER_TITLES[name]}
          </option>
        ))}
        <option value="still-open">Still open</option>
      </select>
      <div>
        <IconButton
          icon={anyExpanded ? 'collapse' : 'expand'}
          label={anyExpanded ? 'Collapse all epics' : 'Expand all epics'}
          onClick={() => expandAll(!anyExpanded)}
        />
        <IconButton icon="fit" label="Show everything" onClick={() => viewport.showAll()} />
        <IconButton
          icon="follow"
          label="Follow live"
          disabled={!live}
          pressed={live && viewport.following}
          onClick={() => (viewport.following ? viewport.hold() : viewport.follow())}
        />
        <Popover icon="help" label="Legend and keys" open={helpState[0]} setOpen={helpState[1]}>
          <Help />
        </Popover>
      </div>
    </div>
  );
}

interface ChipsProps {
  focus: string | undefined;
  /** A few words after the focus. */
  summary?: string;
  /** Whether hidden action types count in what is on show. */
  hidesTypes: boolean;
  clearFocus: () => void;
  /** Null without a search. */
  matches: number | null;
}

/** Says what is being left out, each with a way to undo it. */
export function Chips({ focus, summary, hidesTypes, clearFocus, matches }: ChipsProps): ReactNode {
  const [chosen, setHidden] = useSetting(hiddenTypes);
  const hidden = hidesTypes ? chosen : [];
  if (focus === undefined && hidden.length === 0 && matches === null) return null;
  return (
    <div className="es-chips">
      {focus !== undefined && <Chip text={focus} undo="Back to the whole timeline" onClick={clearFocus} />}
      {summary && <span className="es-muted es-ellipsis">{summary}</span>}
      {hidden.length > 0 && (
        <Chip
          text={`Hiding ${hidden.length === 1 ? hidden[0] : formatCount(hidden.length, 'action type')}`}
          undo="Show all action types"
          onClick={() => setHidden([])}
        />
      )}
      {matches !== null && <output className="es-muted">{formatCount(matches, 'matching action')}</output>}
    </div>
  );
}

function Chip({ text, undo, onClick }: { text: string; undo: string; onClick: () => void }): ReactNode {
  return (
    <button type="button" className="es-chip" title={undo} onClick={onClick}>
      <span className="es-ellipsis">{text}</span>
      <Icon name="close" />
    </button>
  );
}
