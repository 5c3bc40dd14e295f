import { useEffect, useState } from 'react';
import type { Milliseconds } from '../../recording/protocol';

/** Longer than the pause between the repeats of a key, or the notches of a wheel. */
const REST: Milliseconds = 200;

/** Whether `steps` has changed just now. */
export function useIsMoving(steps: number): boolean {
  const [rested, setRested] = useState(steps);
  useEffect(() => {
    const timer = setTimeout(() => setRested(steps), REST);
    return () => clearTimeout(timer);
  }, [steps]);
  return rested !== steps;
}
