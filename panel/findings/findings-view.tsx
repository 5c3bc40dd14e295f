import type { ReactElement } from 'react';
import type { ViewProps } from '../view-props';
import { useFindings } from './use-findings';

export function FindingsView({ recording, version }: ViewProps): ReactElement {
  return (
    <ul>
      {useFindings(recording, version).map(({ key, message, fix }) => (
        <li key={key}>
          {message} {fix}
        </li>
      ))}
    </ul>
  );
}
