// What Epicscope costs the page, as ratios to a plain store. Name parts to run only those: node chromium values peers growth size.
import { cpus } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { transformSync } from 'esbuild';
import { readFileSync } from 'node:fs';
import {
  inChromium,
  inInspectedChromium,
  inNode,
  LIBRARY,
  type Measurement,
  type Runner,
} from './page-cost-runners';

const ROUNDS = Number(process.env.ROUNDS ?? 7);
const WORKLOADS = ['standard', 'cancelling', '500 epics', 'large payloads'];

const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];
const megabytes = (bytes: number) => `${(bytes / 1e6).toFixed(1)} MB`;

/** Each round runs every tool in a fresh process, in turn, so that a slow spell of the machine hits them alike. */
async function compare(run: Runner, workload: string, tools: string[], rounds = ROUNDS) {
  const results = new Map<string, Measurement[]>(['plain', ...tools].map((tool) => [tool, []]));
  for (let round = 0; round < rounds; round++) {
    for (const [tool, measurements] of results) measurements.push(await run(tool, workload));
  }
  const plain = results.get('plain')!;
  const rows = [...results].map(([tool, measurements]) => {
    const ratios = measurements.map(({ run: time }, round) => time / plain[round].run);
    const of = (field: keyof Measurement) => median(measurements.map((measurement) => measurement[field]));
    return [
      tool,
      {
        time: `${of('run').toFixed(0)} ms`,
        ratio: `${median(ratios).toFixed(2)}×`,
        range: `${Math.min(...ratios).toFixed(2)} to ${Math.max(...ratios).toFixed(2)}`,
        'start-up': `${of('startUp').toFixed(0)} ms`,
        'report()': tool === 'recorder' ? `${of('report').toFixed(0)} ms` : '',
        retained: megabytes(of('retained')),
      },
    ];
  });
  console.log(
    `\n${run === inNode ? 'Node' : run === inChromium ? 'Chromium' : 'Chromium with the inspector'}, ${workload}, median of ${rounds}`,
  );
  console.table(Object.fromEntries(rows));
}

const PARTS = {
  async node() {
    for (const workload of WORKLOADS) await compare(inNode, workload, ['recording', 'recorder']);
  },
  async chromium() {
    for (const workload of WORKLOADS) await compare(inChromium, workload, ['recording'], Math.min(ROUNDS, 5));
    await compare(inInspectedChromium, 'standard', ['recording'], Math.min(ROUNDS, 5));
  },
  async values() {
    for (const workload of ['fresh images', '50 MB state'])
      await compare(inNode, workload, ['recording'], Math.min(ROUNDS, 3));
  },
  peers: () =>
    compare(
      inNode,
      'standard',
      ['recording', 'rxjs-spy-lean', 'rxjs-spy', 'rxjs-insights'],
      Math.min(ROUNDS, 3),
    ),
  async growth() {
    const [some, many] = [
      await inNode('closed', 'standard', 100_000),
      await inNode('closed', 'standard', 1_000_000),
    ];
    console.log(
      `\nDevTools closed: ${megabytes(some.retained)} after 100,000 actions, ${megabytes(many.retained)} after 1,000,000`,
    );
    console.log(`Ten times the actions took ${(many.run / some.run).toFixed(1)}× the time`);
  },
  size() {
    const { code } = transformSync(readFileSync(join(LIBRARY, 'index.js')), { minify: true, format: 'esm' });
    console.log(
      `\nThe epicscope entry: ${(gzipSync(code, { level: 9 }).length / 1000).toFixed(1)} kB minified and gzipped`,
    );
  },
};

console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}`);
const chosen = process.argv.slice(2);
for (const name of chosen.length > 0 ? chosen : Object.keys(PARTS)) {
  if (!Object.hasOwn(PARTS, name))
    throw new Error(`There is no part named ${name}. There are: ${Object.keys(PARTS).join(', ')}.`);
  await PARTS[name]();
}
