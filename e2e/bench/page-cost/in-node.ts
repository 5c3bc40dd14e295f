import { execFileSync } from 'node:child_process';
import { bundle } from './bundle';
import { callOf, type Runner } from './job';

export async function inNode(): Promise<Runner> {
  return {
    async run(job) {
      const script = `require(${JSON.stringify(await bundle(job.tool, 'node'))});
        ${callOf(job, '{ ready: () => new Promise(setImmediate) }')}.then((result) => {
          console.log(JSON.stringify(result));
          process.exit();
        });`;
      const flags = ['--max-old-space-size=4096', '--input-type=commonjs'];
      const output = execFileSync(process.execPath, [...flags, '-e', script], { encoding: 'utf8' });
      return JSON.parse(output.trim().split('\n').at(-1)!);
    },
  };
}
