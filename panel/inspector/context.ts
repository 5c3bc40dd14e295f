import { createContext, use } from 'react';
import type { ViewProps } from '../view-props';

export type Inspection = Pick<
  ViewProps,
  'recording' | 'version' | 'store' | 'select' | 'reveal' | 'openSource'
>;

export const InspectionContext = createContext<Inspection | null>(null);

export function useInspection(): Inspection {
  return use(InspectionContext)!;
}
