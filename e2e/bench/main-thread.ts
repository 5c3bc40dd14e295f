import type { Page } from '@playwright/test';
import { sum } from 'd3-array';

const START = 'trace starts';

/** In milliseconds. */
export interface Task {
  start: number;
  duration: number;
  /** Leaves out the time that the system gave to other programs. */
  processorTime: number;
}

/**
 * Every task of the page's main thread while `work` runs, from Chromium's own trace: script, React's renders,
 * layout, painting and garbage collection alike. `marks` has the time of each `performance.mark`.
 */
export async function traceMainThread(
  page: Page,
  work: () => Promise<unknown>,
): Promise<{ tasks: Task[]; marks: number[] }> {
  const browser = page.context().browser()!;
  await browser.startTracing(page, {
    categories: ['disabled-by-default-devtools.timeline', 'blink.user_timing'],
  });
  await page.evaluate((name) => void performance.mark(name), START);
  await work();
  const { traceEvents } = JSON.parse(String(await browser.stopTracing()));

  const first = traceEvents.find(({ name }) => name === START);
  const events = traceEvents
    .filter(({ pid, tid, ts }) => pid === first.pid && tid === first.tid && ts > first.ts)
    .toSorted((a, b) => a.ts - b.ts);
  const tasks = events
    .filter(({ name, dur }) => name === 'RunTask' && dur > 0)
    .map(({ ts, dur, tdur = dur }) => ({
      start: ts / 1000,
      duration: dur / 1000,
      processorTime: tdur / 1000,
    }));
  if (tasks.length === 0) throw new Error('The trace has no task. Chromium may have renamed its events.');
  return { tasks, marks: events.filter(({ cat }) => cat === 'blink.user_timing').map(({ ts }) => ts / 1000) };
}

/** How long the thread was busy between two times, by the clock and on a processor. */
export function busyTime(tasks: Task[], from: number, to: number): Omit<Task, 'start'> {
  const within = tasks.filter(({ start, duration }) => start < to && start + duration > from);
  const share = ({ start, duration }: Task) =>
    (Math.min(to, start + duration) - Math.max(from, start)) / duration;
  return {
    duration: sum(within, (task) => task.duration * share(task)),
    processorTime: sum(within, (task) => task.processorTime * share(task)),
  };
}
