import { NOTHING_PLANTED, PLANTED } from './settings';

/** A file in `e2e/fixtures/peers/tools/`. */
export type Tool = 'plain' | 'recorder' | 'extension' | 'rxjs-spy' | 'rxjs-insights';

/** One run of `e2e/fixtures/peers/measures.js`. */
export interface Job {
  tool: Tool;
  measure: 'dispatching' | 'startUp' | 'outsideEpics' | 'memory';
  workload: 'standard' | 'manyEpics' | 'cancelling' | 'largePayloads' | 'app';
}

/** Each measure gives some of these. Times are in milliseconds. */
export interface Result {
  time: number;
  reportTime: number;
  /** Dispatched and emitted. */
  actionCount: number;
  /** By the number of actions dispatched. */
  bytesAfter: Record<string, number>;
}

/** Where jobs run, each in a fresh process or tab. */
export interface Runner {
  run(job: Job): Promise<Result>;
  close?(): Promise<void>;
}

/** Code that runs the job in its bundle, given the code of a host. */
export function callOf(job: Job, host: string): string {
  const planted = job.tool === 'plain' ? NOTHING_PLANTED : PLANTED;
  return `runJob(${JSON.stringify({ ...job, planted })}, ${host})`;
}
