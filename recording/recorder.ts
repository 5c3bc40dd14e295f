import { createLocalReader } from './local-reader';
import type { Transport } from './protocol';
import { reportOf, type Report } from './report';

export type { Report } from './report';

export interface Recorder extends Transport {
  /** Everything so far. Waits on no timer, so it works under fake timers. */
  report(): Promise<Report>;
}

/** Records one store without a browser. Pass it to `inspectEpics` as the `transport`. */
export function createRecorder(): Recorder {
  const { transport, settle } = createLocalReader();
  return { ...transport, report: async () => reportOf(await settle()) };
}
