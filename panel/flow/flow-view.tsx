import type { ReactElement } from 'react';
import { epicName } from '../../recording/labels/names';
import { appEpics } from '../../recording/outline';
import type { ViewProps } from '../view-props';

export function FlowView({ recording, select }: ViewProps): ReactElement {
  return (
    <ul>
      {appEpics(recording).map(({ id }) => (
        <li key={id}>
          <button onClick={() => select({ kind: 'epic', epic: id })}>{epicName(recording, id)}</button>
        </li>
      ))}
    </ul>
  );
}
