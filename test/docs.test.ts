import { spawnSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import ts from 'typescript';

// Each ```ts block is a module that runs on the built package. One that opens with `// name.ts` can be imported by
// later blocks of its page. `expression; // => value` and `statement; // throws Name` are checked.

const root = join(__dirname, '..');
const scratch = mkdtempSync(join(tmpdir(), 'adaptree-docs-'));
const manual = readdirSync(join(root, 'docs'), { recursive: true, encoding: 'utf8' });
const pages = ['README.md', ...manual.filter((name) => name.endsWith('.md')).map((name) => `docs/${name}`)];
const read = (page) => readFileSync(join(root, page), 'utf8');

const blocks = pages.flatMap((page) =>
  Array.from(read(page).matchAll(/^```ts\n([^]*?)^```/gm), ([, code], index) => {
    const name = /^\/\/ ([\w-]+)\.ts\n/.exec(code)?.[1] ?? `block-${index + 1}`;
    return { page, name, code, file: join(scratch, page, `${name}.ts`) };
  }),
);

function optionsFor(page) {
  const legacy = page.includes('inversify');
  return {
    strict: true,
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.Node16,
    types: ['node'],
    typeRoots: [join(root, 'node_modules/@types')],
    skipLibCheck: true,
    experimentalDecorators: legacy,
    emitDecoratorMetadata: legacy,
  };
}

/** The code, with its comments about results turned into assertions. */
function withAssertions(code) {
  const edits = [];
  const visit = (node) => {
    const claim = ts.isExpressionStatement(node) && /^ *\/\/ (=>|throws) (.*)/.exec(code.slice(node.end));
    if (!claim) return ts.forEachChild(node, visit);
    const expression = node.expression.getText();
    const failure = `{ name: ${JSON.stringify(claim[2])} }`;
    let check = `__assert.throws(() => (${expression}), ${failure});`;
    if (claim[1] === '=>') check = `__assert.deepStrictEqual(${expression}, ${claim[2]});`;
    else if (/^await\b/.test(expression)) check = `await __assert.rejects(async () => ${expression}, ${failure});`;
    edits.push([node.getStart(), node.end, check]);
  };
  visit(ts.createSourceFile('block.ts', code, ts.ScriptTarget.ES2022, true));
  expect(edits).toHaveLength(code.match(/\/\/ (=>|throws) /g)?.length ?? 0);
  const edited = edits.reduceRight((text, [start, end, check]) => text.slice(0, start) + check + text.slice(end), code);
  return `import __assert from 'node:assert';\n${edited}`;
}

beforeAll(() => {
  mkdirSync(join(scratch, 'node_modules'));
  symlinkSync(root, join(scratch, 'node_modules/adaptree'), 'junction');
  symlinkSync(join(root, 'node_modules/inversify'), join(scratch, 'node_modules/inversify'), 'junction');
  writeFileSync(join(scratch, 'package.json'), '{ "type": "module" }');
  for (const { file, code } of blocks) {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, code);
  }
});
afterAll(() => rmSync(scratch, { recursive: true }));

test.each([['README.md'], ['docs/reference/inversify.md']])(
  'the blocks that compile like those of %s have no type errors',
  (page) => {
    const options = optionsFor(page);
    const alike = blocks.filter(
      (block) => optionsFor(block.page).experimentalDecorators === options.experimentalDecorators,
    );
    const program = ts.createProgram(
      alike.map(({ file }) => file),
      options,
    );
    const host = { getCanonicalFileName: (name) => name, getCurrentDirectory: () => scratch, getNewLine: () => '\n' };
    expect(alike).not.toEqual([]);
    expect(ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), host)).toBe('');
  },
);

test.each(blocks)('$page: $name runs as it says', (block) => {
  for (const { page, file, code } of blocks.filter(
    (each) => each === block || (each.page === block.page && !each.name.startsWith('block-')),
  )) {
    const compilerOptions = { ...optionsFor(page), module: ts.ModuleKind.ES2022 };
    writeFileSync(file.replace(/ts$/, 'js'), ts.transpileModule(withAssertions(code), { compilerOptions }).outputText);
  }
  const cwd = mkdtempSync(join(scratch, 'run-'));
  const { status, stderr } = spawnSync(process.execPath, [block.file.replace(/ts$/, 'js')], {
    cwd,
    encoding: 'utf8',
    timeout: 60_000,
  });
  expect(status === 0 ? '' : stderr || `ended with ${status}`).toBe('');
});

test.each(pages)('the links in %s lead to files', (page) => {
  const targets = Array.from(
    read(page)
      .replace(/```[^]*?```|`.*?`/g, '')
      .matchAll(/]\((?!https?:|#)([^)#\s]+)/g),
    ([, target]) => target,
  );
  expect(targets.filter((target) => !existsSync(join(root, dirname(page), target)))).toEqual([]);
});
