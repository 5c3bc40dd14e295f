import type { Milliseconds } from '../../protocol';
import type { Moment, Scenario } from '../scenario';
import { timersKeepOrder, type Clock } from './schedule';

/** The test brings it about, and no timer does. */
export function isFed({ cue }: Moment): boolean {
  return cue === 'start' || cue === 'action' || cue === 'state';
}

/**
 * Within a millisecond, fake timers fire first, and then the test goes on. A delay of 0 waits for its next pause, and
 * becomes `nestedZeroDelay` when one fake timer sets another.
 */
export function fakeClock({ calls, exchanges }: Scenario, nestedZeroDelay: Milliseconds): Clock {
  const promised = new Set([
    ...calls.map(({ result }) => result.kind === 'promise' && result.settled?.moment),
    ...exchanges.flatMap(({ isXhr, answer, read, failure }) =>
      isXhr ? [] : [answer, read, failure].map((step) => step?.moment),
    ),
  ]);
  return {
    keepsOrder(earlier, later) {
      if (isFed(later)) return true;
      if (later.deliveries.length > 0) return false;
      if (later.cue === 'outcome') return later.anchor === earlier && promised.has(later);
      return later.delay === 0 || timersKeepOrder(earlier, later);
    },
    delayOf: ({ delay = 0, anchor, isUnexplained }) =>
      delay || (isUnexplained || isFed(anchor!) ? 0 : nestedZeroDelay),
  };
}
