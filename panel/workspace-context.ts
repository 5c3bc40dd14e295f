import { createContext, use } from 'react';
import type { Recording } from '../recording/model/recording';

/** For small parts that sit deep in any view. */
export interface WorkspaceTools {
  recording: Recording;
}

export const WorkspaceContext = createContext<WorkspaceTools | null>(null);

export function useWorkspace(): WorkspaceTools {
  return use(WorkspaceContext)!;
}
