// These need the built packages, which `npm test` sees to.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { buildSync } from 'esbuild';

const root = join(__dirname, '../../..');
const LIBRARY = /(?<=node_modules[\\/])(?:decimal\.js|fraction\.js|complex\.js|temporal-polyfill)/g;
const librariesIn = (paths: string[]) => [...new Set(paths.join('\n').match(LIBRARY))].sort();

function inNode(code: string): { result: unknown; libraries: string[] } {
  const script = `delete globalThis.Temporal; console.log(JSON.stringify([${code}, Object.keys(require.cache)]))`;
  const output = execFileSync(process.execPath, ['--disallow-code-generation-from-strings', '-e', script], {
    cwd: root,
  });
  const [result, paths] = JSON.parse(String(output));
  return { result, libraries: librariesIn(paths) };
}

function inBundle(code: string): { result: unknown; libraries: string[] } {
  const contents = `import * as schema from 'adaptree/schema'; import * as location from 'adaptree/location';
    import { defineInterface } from 'adaptree/interface'; globalThis.result = ${code}`;
  const { outputFiles, metafile } = buildSync({
    stdin: { contents, resolveDir: root },
    tsconfigRaw: {},
    bundle: true,
    minify: true,
    write: false,
    metafile: true,
  });
  const page: { result?: unknown } = {};
  runInNewContext(`delete globalThis.Temporal; ${outputFiles[0]!.text}`, page, {
    contextCodeGeneration: { strings: false },
  });
  const inputs = Object.entries(Object.values(metafile.outputs)[0]!.inputs);
  return {
    result: page.result,
    libraries: librariesIn(inputs.flatMap(([path, { bytesInOutput }]) => (bytesInOutput ? path : []))),
  };
}

const requires = `(({ defineInterface }, schema, location) => CODE)(...['interface', 'schema', 'location'].map((name) => require('adaptree/' + name)))`;
const IOne = `defineInterface('app.IOne', { members: { a: new schema.Int(), b: new schema.TextLine() } })`;

describe.each([
  ['Node', (code: string) => inNode(requires.replace('CODE', code))],
  ['a minified bundle', inBundle],
])('in %s, where eval is forbidden', (_, run) => {
  test.each([
    ['location.ILocation.get("__name__").fromUnicode("a")', 'a', []],
    ['schema.IField.providedBy(location.ILocation.get("__name__"))', true, []],
    [`schema.parse(${IOne}, { a: '1', b: '' }).a`, 1, []],
    [`schema.standardSchema(${IOne})['~standard'].validate({ a: 1 }).issues[0].code`, 'ERR_REQUIRED_MISSING', []],
    ['String(new schema.Decimal().fromUnicode("0.10"))', '0.1', ['decimal.js']],
    ['new schema.Rational().fromUnicode("125.6").toFraction()', '628/5', ['fraction.js']],
    [
      '["2j", "1/2"].map((text) => new schema.Complex().fromUnicode(text)).join()',
      '2i,0.5',
      ['complex.js', 'fraction.js'],
    ],
    ['new schema.Date().fromUnicode("2026-03-04").dayOfWeek', 3, ['temporal-polyfill']],
  ])('%s works, with just the libraries that it needs', (code, result, libraries) => {
    expect(run(code)).toEqual({ result, libraries });
  });
});
