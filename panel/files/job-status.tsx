import type { ReactNode } from 'react';
import { Icon, IconButton } from '../icon';
import type { JobState } from './use-job';

export function JobStatus({ state, dismiss }: { state: JobState; dismiss: () => void }): ReactNode {
  if (!state) return null;
  if (state.status === 'failed') {
    return (
      <div key="failed" className="es-job" data-failed role="alert">
        <Icon name="error" />
        <span>{state.message}</span>
        <IconButton icon="close" label="Dismiss" onClick={dismiss} />
      </div>
    );
  }
  return (
    <div className="es-job">
      <span className="es-ellipsis">{state.title}…</span>
      <progress aria-label={state.title} value={state.fraction} />
      <button type="button" className="es-button" onClick={dismiss}>
        Cancel
      </button>
    </div>
  );
}
