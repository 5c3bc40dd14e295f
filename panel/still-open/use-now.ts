import { useEffect, useState } from 'react';
import type { Milliseconds } from '../../recording/protocol';
import type { Recording } from '../../recording/model/recording';

const TICK: Milliseconds = 1000;

/** The recording's time. It ticks on while the store is `live`, and otherwise stands at the newest event. */
export function useNow({ events, info }: Recording, live: boolean): Milliseconds {
  const [clock, setClock] = useState(Date.now);
  useEffect(() => {
    if (!live) return undefined;
    const timer = setInterval(() => setClock(Date.now()), TICK);
    return () => clearInterval(timer);
  }, [live]);
  return Math.max(events.time(events.next - 1), live ? clock - info.startedAt : 0);
}
