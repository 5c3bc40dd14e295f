import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { serve } from '../../e2e/browsers/serve';
import { MAX_MESSAGE_LENGTH } from '../../recording/protocol';
import { ScriptReader } from './script-reader';

afterEach(() => void vi.unstubAllGlobals());

async function served(files) {
  const server = await serve(files);
  onTestFinished(server.close);
  return server;
}

/** The parts of `url`, in a page whose one stack names `named`. */
async function partsOf(reader: ScriptReader, url: string, named = url) {
  const parts = [];
  await reader.readInParts(url, [{ id: 1, stack: `    at epic (${named}:1:1)` }], (part) => parts.push(part));
  return parts;
}
const joined = (parts) => parts.map(({ text }) => text).join('');

test('a large script comes in parts that fit the wire, with no character cut in two', async () => {
  const script = 'é😀\u0001'.repeat(200_000);
  const { url } = await served({ '/app.js': script });
  const parts = await partsOf(new ScriptReader(), `${url}app.js`);
  expect(joined(parts) === script).toBe(true);
  expect(parts.findIndex(({ more }) => !more)).toBe(parts.length - 1);
  for (const part of parts) expect(JSON.stringify(part).length).toBeLessThan(MAX_MESSAGE_LENGTH);
});

test('a body is only ever taken as a blob, since DevTools copies any other kind in one long task', async () => {
  vi.stubGlobal('fetch', async () => ({ ok: true, blob: async () => new Blob(['run()']) }));
  expect(await partsOf(new ScriptReader(), 'http://127.0.0.1/app.js')).toEqual([
    { text: 'run()', more: false },
  ]);
});

test('an empty script is told from a missing one', async () => {
  const { url } = await served({ '/empty.js': '' });
  expect(await partsOf(new ScriptReader(), `${url}empty.js`)).toEqual([{ text: '', more: false }]);
  expect(await partsOf(new ScriptReader(), `${url}gone.js`)).toEqual([{ more: false }]);
});

test('a map is read only once its script has named it, at its end', async () => {
  const script = `'//# sourceMappingURL=other.map';\n${'run();\n'.repeat(50_000)}//# sourceMappingURL=app.js.map\n`;
  const { url, requests } = await served({ '/app.js': script, '/app.js.map': '{}', '/other.map': '{}' });
  const reader = new ScriptReader();
  const read = async (path) => joined(await partsOf(reader, url + path, `${url}app.js`));
  expect(await read('app.js.map')).toBe('');
  await read('app.js');
  expect([await read('app.js.map'), await read('other.map')]).toEqual(['{}', '']);
  expect(requests).toEqual(['/app.js', '/app.js.map']);
});

test("webpack's evaluated modules are cut from a bundle that is fetched once", async () => {
  const addresses = ['short', 'long', 'last'].map((name) => `webpack-internal:///./${name}.ts`);
  const lines = addresses.map(
    (address, index) =>
      `eval("${'run();'.repeat(index === 1 ? 80_000 : 1)}\\n//# sourceURL=[module]\\n//# sourceURL=${address}\\n");`,
  );
  const { url, requests } = await served({ '/main.js': `(() => {\n${lines.join('\n/***/\n')}` });
  vi.stubGlobal('document', { scripts: [{ src: `${url}main.js` }] });
  const reader = new ScriptReader();
  for (const [index, address] of addresses.entries()) {
    expect(joined(await partsOf(reader, address)) === lines[index]).toBe(true);
  }
  expect(requests).toEqual(['/main.js']);
});
