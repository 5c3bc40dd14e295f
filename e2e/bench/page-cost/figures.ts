import { transformSync } from 'esbuild';
import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import type { Job, Result, Runner } from './job';
import { LIBRARY, PLANTED, ROUNDS } from './settings';

/** One line of the table. */
export interface Figure {
  what: string;
  value: string;
  detail: string;
}

type Place = () => Promise<Runner>;

const median = (values: number[]) => {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1]! + sorted[sorted.length >> 1]!) / 2;
};

async function using<T>(place: Place, work: (runner: Runner) => Promise<T>): Promise<T> {
  const runner = await place();
  try {
    return await work(runner);
  } finally {
    await runner.close?.();
  }
}

/** Each round runs a plain store and then the tool, so that a slow spell of the machine hits them alike. */
export function roundsOf(place: Place, job: Job): Promise<[plain: Result, tool: Result][]> {
  return using(place, async (runner) => {
    const rounds: [Result, Result][] = [];
    while (rounds.length < ROUNDS)
      rounds.push([await runner.run({ ...job, tool: 'plain' }), await runner.run(job)]);
    return rounds;
  });
}

/** The median of the rounds' ratios to the plain store's time. */
export function ratio(
  what: string,
  rounds: [Result, Result][],
  field: 'time' | 'reportTime' = 'time',
): Figure {
  const ratios = rounds.map(([plain, tool]) => tool[field] / plain.time);
  const toolTime = median(rounds.map(([, tool]) => tool[field])).toFixed(0);
  const plainTime = median(rounds.map(([plain]) => plain.time)).toFixed(0);
  const range = `${Math.min(...ratios).toFixed(2)} to ${Math.max(...ratios).toFixed(2)}`;
  return {
    what,
    value: `${median(ratios).toFixed(2)}×`,
    detail: `${toolTime} ms against ${plainTime}; ${range}`,
  };
}

export async function memory(place: Place): Promise<Figure[]> {
  const job: Job = { tool: 'extension', measure: 'memory', workload: 'standard' };
  const { bytesAfter } = await using(place, (runner) => runner.run(job));
  return Object.entries(bytesAfter).map(([actions, bytes]) => ({
    what: `The page's memory after ${Number(actions).toLocaleString('en-US')} actions`,
    value: `${(bytes / 1e6).toFixed(1)} MB`,
    detail: 'Chromium, DevTools closed',
  }));
}

export function entrySize(): Figure {
  const { code } = transformSync(readFileSync(join(LIBRARY, 'index.js')), { minify: true, format: 'esm' });
  const minified = Buffer.concat([Buffer.from(code), randomBytes(PLANTED.entryBytes)]);
  const kilobytes = ({ length }: Buffer) => `${(length / 1000).toFixed(1)} kB`;
  return {
    what: 'The entry, minified and gzipped',
    value: kilobytes(gzipSync(minified, { level: 9 })),
    detail: `${kilobytes(minified)} before gzip`,
  };
}
