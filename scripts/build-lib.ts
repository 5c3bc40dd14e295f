// Writes the npm package's files to dist/lib. Quiet on success, since `npm pack` prints its result to stdout.
import { build, type BuildOptions } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { licenceNotices, NOTICES_FILE } from './licence-notices';
import { privateNamesIn } from './private-names';
import { ROOT, toolArguments } from './tools';

const OUT = join(ROOT, 'dist/lib');
const ENTRIES = { index: 'instrumentation/index', recorder: 'recording/recorder' };

rmSync(OUT, { recursive: true, force: true });
const formats = [
  ['esm', '.js'],
  ['cjs', '.cjs'],
] as const;
const mangleProps = privateNamesIn(await bundle('index', 'esm', '.js', { write: false }));
const bundled = await Promise.all(
  formats.flatMap(([format, extension]) => [
    bundle('index', format, extension, { mangleProps }),
    bundle('recorder', format, extension, {}),
  ]),
);
writeFileSync(join(OUT, NOTICES_FILE), licenceNotices(bundled.flat()));
writeDeclarations();

/** Gives the files that went in. */
async function bundle(
  entry: keyof typeof ENTRIES,
  format: 'esm' | 'cjs',
  extension: string,
  options: BuildOptions,
): Promise<string[]> {
  const { metafile } = await build({
    ...options,
    absWorkingDir: ROOT,
    entryPoints: [{ in: `${ENTRIES[entry]}.ts`, out: entry }],
    outdir: OUT,
    outExtension: { '.js': extension },
    bundle: true,
    format,
    // One build serves Node and browsers, so a static import of a Node module is an error.
    platform: 'neutral',
    mainFields: ['module', 'main'],
    target: 'es2022',
    metafile: true,
    logLevel: 'warning',
  });
  return Object.keys(metafile.inputs).map((file) => join(ROOT, file));
}

/**
 * One tree of declarations serves both formats. It is marked as CommonJS, where imports need no file
 * extension and which both `import` and `require` may read.
 */
function writeDeclarations(): void {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'epicscope-types-')));
  try {
    tsc('--project', 'tsconfig.lib.json', '--outDir', scratch);
    const entries = Object.values(ENTRIES).map((source) => join(scratch, `${source}.d.ts`));
    const reached = tsc('--ignoreConfig', '--listFilesOnly', '--noLib', ...entries);
    for (const file of reached.trim().split(/\r?\n/))
      cpSync(file, join(OUT, 'types', relative(scratch, file)));
  } finally {
    rmSync(scratch, { recursive: true });
  }
  writeFileSync(join(OUT, 'types/package.json'), '{ "type": "commonjs" }\n');
  for (const [name, source] of Object.entries(ENTRIES)) {
    for (const extension of ['.d.ts', '.d.cts']) {
      writeFileSync(join(OUT, name + extension), `export * from './types/${source}.js';\n`);
    }
  }
}

function tsc(...args: string[]): string {
  return execFileSync(process.execPath, toolArguments('typescript', 'tsc', args), {
    cwd: ROOT,
    encoding: 'utf8',
  });
}
