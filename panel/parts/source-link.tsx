import type { ReactNode } from 'react';
import { fileName } from '../../recording/labels/file-names';
import type { SourcePosition } from '../../recording/model/label-types';
import type { ViewProps } from '../view-props';
import { useWorkspace } from '../workspace-context';

interface SourceLinkProps {
  position: SourcePosition | null | undefined;
  openSource: ViewProps['openSource'];
}

/** `epics.ts:14`, which opens the debugger where there is one. */
export function SourceLink({ position, openSource }: SourceLinkProps): ReactNode {
  const { recording } = useWorkspace();
  if (!position) return null;
  const { url, line, column } = position;
  const text = `${fileName(recording, url)}:${line}`;
  const title = `${url}:${line}:${column}`;
  return openSource ? (
    <button type="button" className="es-link es-source" title={title} onClick={() => openSource(position)}>
      {text}
    </button>
  ) : (
    <span className="es-source" title={title}>
      {text}
    </span>
  );
}
