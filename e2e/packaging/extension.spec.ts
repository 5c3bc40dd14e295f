import { expect, test } from '@playwright/test';
import { strFromU8, unzipSync } from 'fflate';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, toolArguments } from '../../scripts/tools';
import { run } from './installed-app';

const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
const zipOf = (target: string) => join(ROOT, `dist/epicscope-${target}-${version}.zip`);

test.beforeAll(() => {
  run(ROOT, 'npm', ['run', 'build']);
});

for (const target of ['chrome', 'firefox']) {
  test(`the ${target} zip has what its store asks for, and asks for no permission`, () => {
    const files = unzipSync(readFileSync(zipOf(target)));
    const manifest = JSON.parse(strFromU8(files['manifest.json']!));

    expect(manifest).toMatchObject({ manifest_version: 3, version });
    expect(manifest.description.length).toBeLessThanOrEqual(132);
    expect(Object.keys(manifest).filter((key) => /permissions|web_accessible|externally/.test(key))).toEqual(
      [],
    );
    for (const [size, path] of Object.entries<string>(manifest.icons)) {
      const png = Buffer.from(files[path]!);
      expect([png.readUInt32BE(16), png.readUInt32BE(20)]).toEqual([Number(size), Number(size)]);
    }
    expect(Object.keys(files)).toEqual(
      expect.arrayContaining([
        manifest.devtools_page,
        manifest.background.service_worker ?? manifest.background.scripts[0],
        ...manifest.content_scripts[0].js,
        'extension/panel.html',
        'extension/viewer.html',
        'LICENSE',
      ]),
    );
    expect(strFromU8(files['THIRD-PARTY-NOTICES.txt']!)).toMatch(/^react-dom .*^webextension-polyfill /ms);
  });
}

test('web-ext lint finds no error', () => {
  const args = ['lint', '--source-dir', 'dist/firefox', '--output', 'json', '--no-config-discovery'];
  const { stdout } = run(ROOT, process.execPath, toolArguments('web-ext', 'web-ext', args), {
    NO_UPDATE_NOTIFIER: '1',
  });
  expect(JSON.parse(stdout).errors).toEqual([]);
});
