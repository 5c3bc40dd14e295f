import { useMemo } from 'react';
import type { Finding } from '../../recording/findings/finding';
import { findingsOf } from '../../recording/findings/index';
import type { Recording } from '../../recording/recording';

export function useFindings(recording: Recording, version: number): Finding[] {
  // oxlint-disable-next-line react/exhaustive-deps -- the recording changes in place, and `version` says when
  return useMemo(() => findingsOf(recording), [recording, version]);
}
