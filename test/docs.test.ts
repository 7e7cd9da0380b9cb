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
import { dirname, join, posix, sep } from 'node:path';
import ts from 'typescript';

// Each ```ts block is a module that runs on the built package. One that opens with `// name.ts` can be imported by
// later blocks of its page. `expression; // => value` and `statement; // throws Name` are checked.
// The `@example` of a doc comment is such a block too. For those of one package, pass `-t packages/copy/`.

const root = join(__dirname, '..');
const scratch = mkdtempSync(join(tmpdir(), 'adaptree-docs-'));
const manual = readdirSync(join(root, 'docs'), { recursive: true, encoding: 'utf8' });
const pages = [
  'README.md',
  'CONTRIBUTING.md',
  'examples/web/README.md',
  'conformance/README.md',
  ...manual.filter((name) => name.endsWith('.md')).map((name) => `docs/${name}`),
];
const read = (page) => readFileSync(join(root, page), 'utf8');

const sources = ['packages', 'entries'].flatMap((folder) =>
  readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' })
    .map((name) => `${folder}/${name.replaceAll(sep, '/')}`)
    .filter((path) => path.endsWith('.ts') && !/\/(dist|node_modules)\/|\.test(-d)?\.ts$/.test(path)),
);

/** The doc comments of a source file, without their margins. */
function docCommentsOf(path) {
  const comments = read(path).match(/^ *\/\*\*[^]*?\*\//gm) ?? [];
  return comments.join('\n').replace(/^ *\* ?/gm, '');
}

const textOf = (page) => (page.endsWith('.md') ? read(page) : docCommentsOf(page));
/** A page, or the package of a source file. */
const groupOf = (page) => /^packages\/\w+\//.exec(page)?.[0] ?? page;

const blocks = [...pages, ...sources].flatMap((page) =>
  Array.from(textOf(page).matchAll(/^```ts\n([^]*?)^```/gm), ([, code], index) => {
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
  for (const name of ['inversify', 'kysely']) {
    symlinkSync(join(root, 'node_modules', name), join(scratch, 'node_modules', name), 'junction');
  }
  writeFileSync(join(scratch, 'package.json'), '{ "type": "module" }');
  for (const { file, code } of blocks) {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, code);
  }
});
afterAll(() => rmSync(scratch, { recursive: true }));

/** One for each decorator mode. It checks a file only when it is asked about that one. */
const programs = new Map();

function programFor(page) {
  const options = optionsFor(page);
  const mode = options.experimentalDecorators;
  const alike = blocks.filter((block) => optionsFor(block.page).experimentalDecorators === mode);
  const files = alike.map(({ file }) => file);
  if (!programs.has(mode)) programs.set(mode, ts.createProgram(files, options));
  return programs.get(mode);
}

test.each([...new Set(blocks.map(({ page }) => groupOf(page)))])('the blocks of %s have no type errors', (group) => {
  const diagnostics = blocks
    .filter(({ page }) => groupOf(page) === group)
    .flatMap(({ page, file }) => {
      const program = programFor(page);
      return ts.getPreEmitDiagnostics(program, program.getSourceFile(file));
    });
  const host = { getCanonicalFileName: (name) => name, getCurrentDirectory: () => scratch, getNewLine: () => '\n' };
  expect(ts.formatDiagnostics(diagnostics, host)).toBe('');
});

test('each @example in a doc comment opens with a block that is run', () => {
  const unfenced = sources.filter((path) => /@example\b(?!.*\n```ts\n)/.test(docCommentsOf(path)));
  expect(unfenced).toEqual([]);
  expect(blocks.some(({ page }) => sources.includes(page))).toBe(true);
});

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

const proseOf = (page) => read(page).replace(/```[^]*?```/g, '');

/** The links of a page that stay in the repository, each with the file that it leads to. */
function linksIn(page) {
  const links = proseOf(page)
    .replace(/`.*?`/g, '')
    .matchAll(/]\((?!https?:)([^)\s]+)/g);
  return Array.from(links, ([, link]) => {
    const [path, anchor] = link.split('#');
    return { link, anchor, file: path ? posix.join(posix.dirname(page), path) : page };
  });
}

/** The anchors that GitHub gives to the headings of a page. */
function anchorsIn(page) {
  return Array.from(proseOf(page).matchAll(/^#+ (.+)/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, '')
      .replaceAll(' ', '-'),
  );
}

test.each(pages)('the links in %s lead to files and headings', (page) => {
  const isDead = ({ file, anchor }) => !existsSync(join(root, file)) || (anchor && !anchorsIn(file).includes(anchor));
  const dead = linksIn(page).filter(isDead);
  expect(dead.map(({ link }) => link)).toEqual([]);
});

test('the links in docs/README.md and docs/store.md lead to every page of the manual', () => {
  const indexes = ['docs/README.md', 'docs/store.md'];
  const listed = [...indexes, ...indexes.flatMap(linksIn).map(({ file }) => file)];
  expect(pages.filter((page) => page.startsWith('docs/') && !listed.includes(page))).toEqual([]);
});
