// Taken at load, so that an app's fake timers neither count nor run ours.
const realSetTimeout = globalThis.setTimeout;

/** Runs `work` in a later task, without keeping a Node process alive. */
export function later(work: () => void, delay: number): void {
  const timer: { unref?: () => unknown } | number = realSetTimeout(work, delay);
  if (typeof timer === 'object') timer.unref?.();
}
