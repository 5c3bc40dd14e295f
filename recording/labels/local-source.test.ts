import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, expect, test } from 'vitest';
import { isLocal, readLocalSource } from './local-source';

const folder = mkdtempSync(join(tmpdir(), 'epicscope '));
afterAll(() => rmSync(folder, { recursive: true }));

test('reads a path and a file URL', async () => {
  const path = join(folder, 'é 100%.js');
  writeFileSync(path, 'text');
  expect(await readLocalSource(path)).toBe('text');
  expect(await readLocalSource(`${pathToFileURL(path).href}?t=1`)).toBe('text');
});

test('gives null for a missing file and for a folder', async () => {
  expect(await readLocalSource(join(folder, 'missing.js'))).toBeNull();
  expect(await readLocalSource(folder)).toBeNull();
});

test.each([
  'http://a.test/b.js',
  'file://a.test/b.js',
  '//a.test/b.js',
  '\\\\a.test\\b.js',
  'node:fs',
  'b.js',
])('%s is not local', (url) => expect(isLocal(url)).toBe(false));
