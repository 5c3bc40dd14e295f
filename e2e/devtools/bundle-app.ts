import { buildSync } from 'esbuild';
import { join } from 'node:path';

/** A script of this folder and its source map, by the paths at which `servePings` has its own. */
export function bundleApp(entry: string): Record<string, string> {
  const { outputFiles } = buildSync({
    entryPoints: [join(import.meta.dirname, entry)],
    outfile: join(import.meta.dirname, '../../app.js'),
    bundle: true,
    sourcemap: 'linked',
    write: false,
  });
  const [map, script] = outputFiles.map(({ text }) => text);
  return { '/app.js': script!, '/app.js.map': map! };
}
