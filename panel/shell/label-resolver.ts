import { resolveLabels } from '../../recording/resolve-labels';
import type { LiveStore } from '../../recording/wire/live-store';

const INTERVAL_MS = 500;

/** Reads a store's labels as it changes, one pass at a time, until the returned function is called. */
export function keepLabelsResolved(store: LiveStore): () => void {
  const { recording } = store;
  let stale = false;
  let busy = false;

  async function resolve(): Promise<void> {
    busy = true;
    try {
      while (stale && store.connected) {
        stale = false;
        await resolveLabels(recording, (url) => store.readSource(url));
        await new Promise((resume) => setTimeout(resume, INTERVAL_MS));
      }
    } finally {
      busy = false;
    }
  }

  // Events count as well as structure: an anonymous epic is named by the actions that it takes.
  const unsubscribe = recording.subscribe(() => {
    stale = true;
    if (!busy && recording.operators.size > 0) void resolve();
  });
  return () => {
    stale = false;
    unsubscribe();
  };
}
