// Runs the benchmarks one after another, each in a fresh process. `npm run bench -- panel` runs one.
import './build-lib';
import { installBrowsers } from './install-browsers';
import { runTool } from './tools';

const BENCHMARKS = ['page-cost', 'panel', 'findings', 'files'];

const [chosen, ...args] = process.argv.slice(2);
if (chosen && !BENCHMARKS.includes(chosen)) {
  console.error(`There is no benchmark named ${chosen}. There are: ${BENCHMARKS.join(', ')}.`);
  process.exit(2);
}

installBrowsers(['chromium']);
for (const name of chosen ? [chosen] : BENCHMARKS) {
  console.log(`\n== ${name}`);
  if (!runTool('tsx', 'tsx', [`e2e/bench/${name}.ts`, ...args])) process.exitCode = 1;
}
