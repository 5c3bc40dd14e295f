import { describe, expect, test } from 'vitest';
import { runSource, SCRIPT_URL } from './testing/run-source';

const BUILDS = [
  { title: 'with a map', build: {} },
  { title: 'minified, with a map', build: { minify: true } },
  { title: 'with an inline map', build: { sourcemap: 'inline' } },
  { title: 'with a map that has no sources', build: { sourcesContent: false } },
  { title: 'as CommonJS with no map', build: { sourcemap: false } },
] as const;

const NONE = 'filter(() => false)';

describe.each(BUILDS)('$title', ({ build }) => {
  test.each([
    ['plain calls', `ofType('A'), take(2), ${NONE}`, 'ofType take filter'],
    ['a namespace', `rx.skip(1), rx['take'](1), ${NONE}`, 'skip take filter'],
    ['a constant and a custom operator', 'onlyOk, custom(1)', 'onlyOk custom'],
    ['casts', `(take(1) as any), onlyOk!, filter<any>(Boolean)`, 'take onlyOk filter'],
    ['a spread', `ofType('A'), ...pair, ${NONE}`, 'ofType ...pair ...pair filter'],
    ['two spreads', `take(1), ...pair, take(7), ...pair, ${NONE}`, `take ${'operator '.repeat(5)}filter`],
    ['a choice', `pair.length ? take(1) : tap(), ${NONE}`, 'take or tap filter'],
    ['an inline function', `(source) => source.pipe(take(1)), ${NONE}`, 'operator filter'],
    ['an operator that RxJS builds with a pipe', `first(), ${NONE}`, 'first filter'],
  ])('%s', async (_, operators, expected) => {
    const { chain } = await runSource(
      `const onlyOk = filter((action: any) => action.ok);
      const custom = (count: number) => rx.pipe(take(count), ${NONE});
      const pair = [take(5), take(6)];
      export const view = () => <p>π, 😀</p>;
      export default (action$) => action$.pipe(${operators});`,
      { build },
    );
    expect(chain.join(' ')).toBe(expected);
  });

  test('pipes on one line are told apart', async () => {
    const { texts } = await runSource(
      `export default (action$) => action$.pipe(take(1)).pipe(take(2)).pipe(switchMap(() => timer(50).pipe(takeUntil(action$.pipe(ofType('B'))), ${NONE})));`,
      { build, actions: ['A'] },
    );
    expect(texts).toEqual(
      expect.arrayContaining(['take(1)', 'take(2)', 'switchMap(…)', 'timer(50)', "ofType('B')", 'action$']),
    );
    expect(texts).toContain("takeUntil(action$.pipe(ofType('B')))");
  });
});

test('a position is that of the argument, in the original', async () => {
  const { labels } = await runSource(`export default (action$) =>\n  action$.pipe(\n    ${NONE},\n  );`, {
    build: { minify: true },
  });
  expect(labels.find(({ name }) => name === 'filter')?.position).toMatchObject({
    url: 'http://app.test/src/epics.tsx',
    line: 6,
    column: 5,
    generated: { url: SCRIPT_URL, line: 1 },
  });
});

test('an alias keeps the name that its author gave it', async () => {
  const source = `import { filter as keep } from 'rxjs'; export default (action$) => action$.pipe(keep(() => false));`;
  expect((await runSource(source)).chain).toEqual(['keep']);
});

const TYPES = Array.from({ length: 9 }, (_, index) => `'search/type${index}'`).join(', ');

test.each([
  [`ofType(${TYPES})`, `ofType(${TYPES})`],
  [`rx.startWith(${TYPES})`, "startWith('search/type0', 'search/type1', …)"],
  ['filter(slice.actions.listCertificatesByOwner.match)', 'filter(…actions.listCertificatesByOwner.match)'],
  [
    'filter(slice.actions.listTheCertificatesThatExpireWithinAMonth.match)',
    'filter(…listTheCertificatesThatExpireWithinAMonth.match)',
  ],
  [
    'filter(isAnyOf(slice.actions.listTheCertificatesThatExpireWithinAMonth))',
    'filter(isAnyOf(…listTheCertificatesThatExpireWithinAMonth))',
  ],
  [
    `rx.endWith('certificates/${'x'.repeat(40)}/listSuccess')`,
    "endWith('certificates/xxxxx…xxxxxx/listSuccess')",
  ],
])('a long argument keeps its telling end: %s', async (operator, text) => {
  const { texts } = await runSource(
    `const slice = { actions: new Proxy({}, { get: () => ({ match: () => false }) }) };
    const isAnyOf = (creator) => creator.match;
    export default (action$) => action$.pipe(${operator}, ${NONE});`,
  );
  expect(texts).toContain(text);
});

describe('a stream that no pipe touched', () => {
  const textsOf = async (operator: string) =>
    (await runSource(`export default (action$) => action$.pipe(${operator}, ${NONE});`, { actions: ['A'] }))
      .texts;

  test.each([
    ['mergeMap(() => of(1))', 'of(1)'],
    ['mergeMap((action) => { if (action.x) return timer(1).pipe(take(1)); return EMPTY; })', 'EMPTY'],
    ['mergeMap(() => Promise.resolve(1))', 'Promise.resolve(1)'],
    ['mergeMap(async () => of(1))', 'promise'],
  ])('%s has a lane %s', async (operator, text) => {
    expect(await textsOf(operator)).toContain(text);
  });

  test('is generic when it may be either of two', async () => {
    const texts = await textsOf('mergeMap((action) => (action.x ? of(1) : EMPTY))');
    expect(texts).toContain('stream');
    expect(texts).not.toContain('of(1)');
  });

  test('is named when an epic returns it', async () => {
    const { texts } = await runSource(`export default (a$) => merge(a$.pipe(${NONE}), a$.pipe(${NONE}));`);
    expect(texts).toContainEqual(expect.stringMatching(/^merge\(/));
  });
});

test("RxJS's own pipes are internal", async () => {
  const { texts, report } = await runSource(`export default (action$) => action$.pipe(delay(5), ${NONE});`, {
    actions: ['A'],
  });
  expect(texts.toSorted()).toEqual(['action$', 'delay(5)', 'filter(…)']);
  expect(report.inners).toEqual([]);
});

test('with no source, behaviour gives the labels', async () => {
  const { texts } = await runSource(
    `export default (action$) => action$.pipe(ofType('A'), switchMap(() => NEVER));`,
    { readable: false, actions: ['A', 'A'] },
  );
  expect(texts.toSorted()).toEqual(['action$', 'operator', 'stream', '≈switchMap']);
});

test.each([
  ['top-level statements', (filler: string, code: string) => `${filler}${code}${filler}`],
  ['one function', (filler: string, code: string) => `(()=>{${filler}${code}${filler}})();`],
  [
    'a table of modules',
    (filler: string, code: string) => `({a(){${filler}},b(){${code}},c(){${filler}}}).b();`,
  ],
])('a large bundle of %s is labelled', async (_, wrap) => {
  const filler = 'if(!module)(function(a){for(;;)return/[{;]/.test(`}${a};`)?"{":a/2})();else;'.repeat(4000);
  const { chain, names } = await runSource(
    `const pingEpic = (action$) => action$.pipe(ofType('A'), take(1)); export default pingEpic;`,
    { build: { sourcemap: false }, bundle: (code) => wrap(filler, code) },
  );
  expect([names, chain]).toEqual([['pingEpic'], ['ofType', 'take']]);
});
