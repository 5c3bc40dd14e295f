import { useRef, useState } from 'react';
import type { Steps } from '../../recording/files/steps';
import { nextTurn } from '../../recording/model/next-turn';

/** Leaves half of a frame to the rest of the panel. */
const SLICE_MS = 8;

export type JobState =
  { status: 'running'; title: string; fraction: number } | { status: 'failed'; message: string } | null;

export interface Job {
  /** While it runs: `Opening a.json`. */
  title: string;
  /** Put before the cause if it fails. */
  failure: string;
  /** `run` carries out long work in slices, and shows its progress. */
  work(run: <T>(steps: Steps<T>) => Promise<T>): Promise<void>;
}

/** Runs one job at a time: a new one, or `dismiss`, abandons the last. */
export function useJob(): { state: JobState; start: (job: Job) => void; dismiss: () => void } {
  const [state, setState] = useState<JobState>(null);
  const current = useRef<AbortController | null>(null);

  function dismiss(): void {
    current.current?.abort();
    setState(null);
  }

  async function carryOut(job: Job): Promise<void> {
    current.current?.abort();
    const { signal } = (current.current = new AbortController());
    const show = (fraction: number): void => setState({ status: 'running', title: job.title, fraction });
    show(0);
    try {
      await job.work((steps) => runInSlices(steps, signal, show));
      if (!signal.aborted) setState(null);
    } catch (error) {
      if (!signal.aborted)
        setState({ status: 'failed', message: `${job.failure} ${(error as Error).message}` });
    }
  }

  return { state, start: (job) => void carryOut(job), dismiss };
}

async function runInSlices<T>(
  steps: Steps<T>,
  signal: AbortSignal,
  show: (fraction: number) => void,
): Promise<T> {
  for (;;) {
    signal.throwIfAborted();
    const deadline = performance.now() + SLICE_MS;
    let step = steps.next();
    while (!step.done && performance.now() < deadline) step = steps.next();
    if (step.done) return step.value;
    show(step.value);
    await nextTurn();
  }
}
