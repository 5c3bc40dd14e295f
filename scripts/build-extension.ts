import { join } from 'node:path';
import { ROOT, runTool } from './tools';

export type Target = 'chrome' | 'firefox';

/** Writes the unpacked extension, and gives its folder. */
export function buildExtension(target: Target): string {
  // In a process of its own: Vite sets NODE_ENV, which would turn a demo served later into a production one.
  const args = ['build', '--mode', target, '--logLevel', 'warn'];
  if (!runTool('vite', 'vite', args, { NODE_ENV: 'production' })) {
    throw new Error(`The extension for ${target} could not be built.`);
  }
  return join(ROOT, 'dist', target);
}
