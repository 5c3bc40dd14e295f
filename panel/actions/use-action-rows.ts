import { useEffect, useMemo, useState } from 'react';
import type { EventId } from '../../recording/protocol';
import { actionLogOf, type LogRows } from '../../recording/queries/action-log';
import { hiddenTypes } from '../filters';
import { useDerived, useSlowVersion } from '../parts/use-derived';
import { useSetting } from '../settings';
import type { ViewProps } from '../view-props';

/** The log's rows: a tree unless `collapsed` is null. A search fills them in over several frames. */
export function useActionRows(
  { recording, version, search }: ViewProps,
  collapsed: ReadonlySet<EventId> | null,
): { rows: LogRows; searching: boolean } {
  const [hidden] = useSetting(hiddenTypes);
  const [round, setRound] = useState(0);
  // An epic's name may change when its label arrives, and with it what a search finds.
  const names = search ? recording.structureVersion : 0;
  const filter = useMemo(() => ({ search, hiddenTypes: hidden }), [search, hidden]);
  const log = useDerived(() => actionLogOf(recording, filter), names, recording, recording.revision, filter);
  // A tree is laid out afresh each time, so a long one gets its turn less often.
  const interval = 100 + (collapsed ? recording.actions.ids.length / 300 : 0);
  const result = useDerived(
    () => ({ searching: !log.update(), rows: collapsed ? log.tree(collapsed) : log.flat() }),
    useSlowVersion(version, interval),
    log,
    collapsed,
    round,
  );
  useEffect(() => {
    if (!result.searching) return undefined;
    const frame = requestAnimationFrame(() => setRound((old) => old + 1));
    return () => cancelAnimationFrame(frame);
  }, [result]);
  return result;
}
