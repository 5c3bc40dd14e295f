import { useEffect, useMemo, useRef, useState } from 'react';
import type { Milliseconds } from '../../recording/protocol';

/** Works something out from a recording, which changes in place: again when `version` or an input changes. */
export function useDerived<T>(derive: () => T, version: number, ...inputs: unknown[]): T {
  // oxlint-disable-next-line react/exhaustive-deps, react/use-memo -- the caller names the inputs
  return useMemo(derive, [version, ...inputs]);
}

/** Follows `version` at most once an `interval`. Text that changes every frame cannot be read anyway. */
export function useSlowVersion(version: number, interval: Milliseconds): number {
  const [slow, setSlow] = useState(version);
  const changedAt = useRef(0);
  useEffect(() => {
    if (slow === version) return undefined;
    const timer = setTimeout(
      () => {
        changedAt.current = performance.now();
        setSlow(version);
      },
      changedAt.current + interval - performance.now(),
    );
    return () => clearTimeout(timer);
  }, [version, slow, interval]);
  return slow;
}
