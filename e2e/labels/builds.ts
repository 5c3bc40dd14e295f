import { mkdir, rm, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { build as esbuild } from 'esbuild';
import { build, createServer, preview, type InlineConfig } from 'vite';
import { installFixture } from '../fixtures/install';

export interface Served {
  url: string;
  close(): Promise<void>;
}

const here = (path: string) => fileURLToPath(new URL(path, import.meta.url));
const LOOPBACK = { host: '127.0.0.1', port: 0 };

/** A folder to build into, and Epicscope compiled as one file among the fixture's packages. */
async function prepare(name: string) {
  const root = await installFixture('bundlers');
  const out = join(root, 'dist', name);
  const epicscope = join(root, 'node_modules/epicscope/index.js');
  await rm(out, { recursive: true, force: true });
  await mkdir(out, { recursive: true });
  const shared = { bundle: true, target: 'es2022' };
  await esbuild({
    ...shared,
    entryPoints: [here('../../instrumentation/index.ts')],
    format: 'esm',
    outfile: epicscope,
  });
  await esbuild({ ...shared, entryPoints: [here('page-reader.ts')], outfile: join(out, 'reader.js') });
  const config: InlineConfig = { root, configFile: false, logLevel: 'error' };
  return { root, out, config };
}

async function serve(config: InlineConfig, out: string, script: string): Promise<Served> {
  await writeFile(
    join(out, 'index.html'),
    `<!doctype html><meta charset="utf-8"><script src="reader.js"></script>${script}`,
  );
  const server = await preview({ ...config, appType: 'mpa', build: { outDir: out }, preview: LOOPBACK });
  return { url: server.resolvedUrls!.local[0], close: () => server.close() };
}

export async function viteDev(): Promise<Served> {
  const { out, config } = await prepare('vite-dev');
  const server = await createServer({
    ...config,
    publicDir: out,
    server: { ...LOOPBACK, watch: null },
    optimizeDeps: { force: true, entries: ['src/main.ts'] },
  });
  await server.listen();
  return { url: server.resolvedUrls!.local[0], close: () => server.close() };
}

export async function viteBuild(sourcemap: boolean): Promise<Served> {
  const { root, out, config } = await prepare(`vite-${sourcemap ? 'mapped' : 'unmapped'}`);
  const rolldownOptions = { input: join(root, 'src/main.ts'), output: { entryFileNames: 'main.js' } };
  await build({ ...config, build: { outDir: out, emptyOutDir: false, sourcemap, rolldownOptions } });
  return serve(config, out, '<script type="module" src="main.js"></script>');
}

export async function webpackBuild(
  mode: string,
  devtool: string | false,
  module = 'esnext',
): Promise<Served> {
  const { root, out, config } = await prepare(`webpack-${mode}-${devtool}-${module}`);
  const webpack = createRequire(join(root, 'package.json'))('webpack');
  const options = { transpileOnly: true, compilerOptions: { module, sourceMap: devtool !== false } };
  const stats = await promisify(webpack)({
    mode,
    devtool,
    context: root,
    entry: './src/main.ts',
    output: { path: out, filename: 'main.js' },
    resolve: { extensions: ['.ts', '.js'] },
    module: { rules: [{ test: /\.ts$/, loader: 'ts-loader', options }] },
  });
  if (stats.hasErrors()) throw new Error(stats.toString('errors-only'));
  return serve(config, out, '<script src="main.js"></script>');
}
