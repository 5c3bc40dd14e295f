// What Epicscope costs the page, as ratios to a plain store in the same run. Name rows to run only those.
//   ROUNDS=n    how many pairs of runs each ratio is the median of
//   LIB=folder  measures the package that is built there
//   PLANT=1     adds a known cost, which every figure must then show
import { cpus } from 'node:os';
import { ROWS } from './page-cost/rows';
import { NOTHING_PLANTED, PLANTED, ROUNDS } from './page-cost/settings';

const chosen = process.argv.slice(2);
const unknown = chosen.find((name) => !Object.hasOwn(ROWS, name));
if (unknown) {
  console.error(`There is no row named ${unknown}. There are: ${Object.keys(ROWS).join(', ')}.`);
  process.exit(2);
}

console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0]!.model}, median of ${ROUNDS}`);
if (PLANTED !== NOTHING_PLANTED) {
  const { milliseconds, bytesAnAction, entryBytes } = PLANTED;
  console.log(
    `Planted: ${milliseconds} ms a run, ${bytesAnAction} bytes an action, ${entryBytes} in the entry`,
  );
}
for (const name of chosen.length > 0 ? chosen : Object.keys(ROWS)) {
  for (const { what, value, detail } of await ROWS[name]!())
    console.log(`${name.padEnd(16)}${what.padEnd(42)}${value.padStart(8)}   ${detail}`);
}
