import type { Finding } from '../../recording/findings/finding';
import { findingsOf } from '../../recording/findings/index';
import type { Recording } from '../../recording/model/recording';
import { useDerived, useSlowVersion } from '../parts/use-derived';
import { useSetting } from '../settings';
import { mutedRules, muteKey } from './muted';

/** Errors first. */
export function useAllFindings(
  recording: Recording,
  version: number,
): { shown: Finding[]; muted: Finding[] } {
  const [keys] = useSetting(mutedRules);
  return useDerived(
    () => {
      const isMuted = (finding: Finding): boolean => keys.includes(muteKey(recording, finding));
      const all = findingsOf(recording);
      return { shown: all.filter((finding) => !isMuted(finding)), muted: all.filter(isMuted) };
    },
    useSlowVersion(version, 250),
    recording,
    keys,
  );
}

/** The findings that are not muted, errors first. */
export function useFindings(recording: Recording, version: number): Finding[] {
  return useAllFindings(recording, version).shown;
}
