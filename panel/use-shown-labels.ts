import { useEffect, useEffectEvent } from 'react';
import { resolveShownLabels, type Shown } from '../recording/resolve-labels';
import type { LiveStore } from '../recording/wire/live-store';

/** Has what a view shows labelled before the rest of the store. Ids may repeat, and 0 stands for none. */
export function useShownLabels(store: LiveStore | null, { epics, sites }: Shown): void {
  const shown = { epics: distinct(epics), sites: distinct(sites) };
  const resolve = useEffectEvent(() => {
    if (store?.connected) void resolveShownLabels(store.recording, (url) => store.readSource(url), shown);
  });
  // An epic on screen gains operators when it first opens an inner.
  const structureVersion = store?.recording.structureVersion;
  const ids = JSON.stringify(shown);
  useEffect(() => resolve(), [store, structureVersion, ids]);
}

function distinct(ids: readonly number[]): number[] {
  return [...new Set(ids)].filter((id) => id !== 0);
}
