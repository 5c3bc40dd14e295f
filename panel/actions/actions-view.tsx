import type { ReactElement } from 'react';
import type { ViewProps } from '../view-props';

export function ActionsView({ recording, select }: ViewProps): ReactElement {
  return (
    <ul>
      {[...recording.actions.ids].slice(-100).map((event) => (
        <li key={event}>
          <button onClick={() => select({ kind: 'event', event })}>
            {recording.actions.get(event)?.type}
          </button>
        </li>
      ))}
    </ul>
  );
}
