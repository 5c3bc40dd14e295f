import { useState, type ReactNode } from 'react';
import type { Recording } from '../../recording/model/recording';
import { hiddenTypes, toggled } from '../filters';
import { formatNumber } from '../format';
import { Popover } from '../popover';
import { useSetting, type Setting } from '../settings';
import { collapseIdle } from '../timeline/timeline-model';
import { preserveLog } from './session';

const MAX_LISTED_TYPES = 50;

export function SettingsMenu({ recording }: { recording: Recording | null }): ReactNode {
  const [open, setOpen] = useState(false);
  return (
    <Popover icon="settings" label="Settings" open={open} setOpen={setOpen}>
      <Checkbox setting={preserveLog} label="Preserve log" hint="Keep recordings across reloads" />
      <Checkbox setting={collapseIdle} label="Collapse idle time" hint="Shorten pauses of over a second" />
      <HiddenTypes recording={recording} />
    </Popover>
  );
}

function Checkbox({
  setting,
  label,
  hint,
}: {
  setting: Setting<boolean>;
  label: string;
  hint: string;
}): ReactNode {
  const [checked, setChecked] = useSetting(setting);
  return (
    <label className="es-option">
      <input type="checkbox" checked={checked} onChange={() => setChecked(!checked)} />
      {label}
      <span className="es-muted">{hint}</span>
    </label>
  );
}

function countTypes(recording: Recording | null): Map<string, number> {
  const counts = new Map(hiddenTypes.get().map((type) => [type, 0]));
  for (let index = 0; recording && index < recording.actions.ids.length; index++) {
    const { type } = recording.actions.at(index)!;
    counts.set(type, (counts.get(type) ?? 0) + 1);
  }
  return counts;
}

function HiddenTypes({ recording }: { recording: Recording | null }): ReactNode {
  const [hidden, setHidden] = useSetting(hiddenTypes);
  // Counted once, so that the list holds still under the pointer.
  const [listed] = useState(() =>
    [...countTypes(recording)]
      .toSorted((a, b) => b[1] - a[1])
      .filter(([type], rank) => rank < MAX_LISTED_TYPES || hidden.includes(type)),
  );
  if (listed.length === 0) return null;
  return (
    <fieldset>
      <legend>Hide action types</legend>
      {listed.map(([type, count]) => (
        <label key={type} className="es-option">
          <input
            type="checkbox"
            checked={hidden.includes(type)}
            onChange={() => setHidden(toggled(hidden, type))}
          />
          <span className="es-mono es-ellipsis">{type}</span>
          <span className="es-muted">{formatNumber(count)}</span>
        </label>
      ))}
    </fieldset>
  );
}
