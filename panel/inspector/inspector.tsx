import type { ReactElement } from 'react';
import { preview } from '../../recording/snapshots';
import type { ViewProps } from '../view-props';

export function Inspector({ recording, selection }: ViewProps): ReactElement {
  return (
    <aside aria-label="Inspector">
      {selection?.kind === 'event' ? preview(recording.valueOf(selection.event), 400) : 'Select a marble.'}
    </aside>
  );
}
