import { useState, type ReactNode } from 'react';
import { formatCount } from '../format';
import { Icon, IconButton } from '../icon';
import type { Session } from './session';
import { entryName } from './store-picker';

interface NoticeProps {
  severity: 'error' | 'warning';
  children: ReactNode;
}

export function Notice({ severity, children }: NoticeProps): ReactNode {
  const [dismissed, setDismissed] = useState(false);
  if (dismissed) return null;
  return (
    <div className="es-notice" data-severity={severity} role={severity === 'error' ? 'alert' : 'note'}>
      <Icon name={severity} />
      <span>{children}</span>
      <IconButton icon="close" label="Dismiss" onClick={() => setDismissed(true)} />
    </div>
  );
}

/** Everything that makes what the panel shows less than the whole truth. */
export function Notices({ session }: { session: Session }): ReactNode {
  const { mismatch, rejected } = session.reader;
  const { current } = session;
  const { dropped = 0, info } = current?.recording ?? {};
  const live = session.entries.find(({ store }) => store?.connected);
  return (
    <>
      {mismatch && <Notice severity="error">{mismatch}</Notice>}
      {info?.fault && (
        <Notice severity="error">
          Recording stopped after a fault in Epicscope; the app runs on. {info.fault}
        </Notice>
      )}
      {info?.notices?.map((text) => (
        <Notice key={text} severity="warning">
          {text}
        </Notice>
      ))}
      {dropped > 0 && (
        <Notice severity="warning">
          {formatCount(dropped, 'older event')} {dropped === 1 ? 'was' : 'were'} dropped to bound memory, so
          some causes may be missing.
        </Notice>
      )}
      {rejected > 0 && (
        <Notice severity="warning">
          Ignored {formatCount(rejected, 'malformed or oversized message')} from the page.
        </Notice>
      )}
      {current?.store?.connected === false && (
        <Notice severity="warning">
          {current.earlier
            ? 'This recording is from an earlier page load.'
            : 'Not connected to this store any more.'}{' '}
          {live && (
            <button type="button" className="es-link" onClick={() => session.show(live)}>
              Show {entryName(live)}
            </button>
          )}
        </Notice>
      )}
    </>
  );
}
