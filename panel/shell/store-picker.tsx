import type { ReactNode } from 'react';
import { IconButton } from '../icon';
import type { Entry, Session } from './session';

export function entryName({ store, recording, origin, ordinal }: Entry): string {
  if (!store) return origin;
  const name = ordinal > 1 ? `${recording.info.name} #${ordinal}` : recording.info.name;
  return store.frame === 'top' ? name : `${name} in ${origin.replace(/^\w+:\/\/|[?#].*/g, '')}`;
}

function entryLabel(entry: Entry): string {
  const name = entryName(entry);
  if (entry.earlier)
    return `${name} (earlier, ${new Date(entry.recording.info.startedAt).toLocaleTimeString()})`;
  return entry.store?.connected === false ? `${name} (disconnected)` : name;
}

export function StorePicker({ session }: { session: Session }): ReactNode {
  const { entries, current } = session;
  if (!current) return null;
  return (
    <>
      <select
        className="es-select es-store-picker"
        aria-label="Store"
        title={current.origin}
        value={current.key}
        onChange={({ target }) => session.show(entries[target.selectedIndex]!)}
      >
        {entries.map((entry) => (
          <option key={entry.key} value={entry.key}>
            {entryLabel(entry)}
          </option>
        ))}
      </select>
      {!current.store?.connected && (
        <IconButton icon="close" label="Close this recording" onClick={() => session.close(current)} />
      )}
    </>
  );
}
