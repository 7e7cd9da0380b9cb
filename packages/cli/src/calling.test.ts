import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sqliteDatabase, temporaryFolder } from '../../store/src/testing/engines.js';
import { adaptree, checkout, start, withShop } from './testing/program.js';

const manifest = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'));

test('--version and --help answer anywhere', async () => {
  expect(await adaptree(['--version'])).toEqual({ status: 0, out: `${manifest.version}\n`, err: '' });
  const names = (await adaptree(['--help'])).out.match(/(?<=^ {2})\w+(?= STORE)/gm);
  expect(names.join(' ')).toBe(
    'ls show why components log export import census check migrate reindex prune upgrade copy',
  );
  const out = expect.stringMatching(/^Usage: adaptree import STORE FILE --into PATH[^]*--name NAME/);
  expect(await adaptree(['import', '--help'])).toEqual({ status: 0, out, err: '' });
});

test.each([
  [[], 'Name a command'],
  [['list'], 'There is no command list'],
  [['ls'], 'ls needs STORE'],
  [['ls', '-'], 'DATABASE_URL, which is not set'],
  [['ls', 'a.db', '--follow'], 'ls has no option --follow'],
  [['ls', 'a.db', '--depth', '-1'], '--depth must be a whole number'],
  [['ls', 'a.db', '--app', '--json'], '--app needs a value'],
  [['export', 'a.db', ''], 'PATH is empty'],
  [['import', 'a.db', '-'], 'import needs --into PATH'],
  [['migrate', 'a.db'], 'migrate needs --app'],
  [['reindex', 'a.db'], 'reindex needs --app'],
  [['components', 'a.db', '/'], 'components needs --app'],
  [['prune', 'a.db', '--log', '30'], '--log must be an age such as 30d'],
])('the wrong call %j exits with 2', async (args, problem) => {
  const { err, ...rest } = await adaptree(args);
  expect([rest, err.split('\n')]).toEqual([{ status: 2, out: '' }, [expect.stringContaining(problem), '']]);
});

test('a program that imports adaptree loads nothing of the command', async () => {
  const code = "require('adaptree/store'); Object.keys(require.cache).join()";
  const { out } = await start(['-p', code]).ended;
  expect([out.includes(join('dist', 'cjs')), out.includes(join('dist', 'bin'))]).toEqual([true, false]);
});

describe('--app', () => {
  const register = "registerNodeType('shop.Page', class Page extends Node {});";
  const esm = `import { Node, registerNodeType } from 'adaptree/tree'; ${register}`;
  const cjs = `const { Node, registerNodeType } = require('adaptree/tree'); ${register}`;

  async function censusWith(file, code, install = (path) => symlinkSync(checkout, path, 'junction')) {
    const [db, cwd] = [await withShop(sqliteDatabase()), temporaryFolder()];
    mkdirSync(join(cwd, 'node_modules'));
    install(join(cwd, 'node_modules/adaptree'));
    writeFileSync(join(cwd, file), code);
    const { out, ...rest } = await adaptree(['census', db.url, '--json', '--app', file], { cwd });
    return { ...rest, isKnown: out && JSON.parse(out).types.find(({ id }) => id === 'shop.Page').isKnown };
  }

  test.each([
    ['app #1.mjs', `await new Promise(setImmediate); ${esm} export default { schema: 'other', pool: {} };`],
    ['compiled.js', `${cjs} Object.defineProperty(exports, '__esModule', { value: true }); exports.default = {};`],
  ])('takes %s', async (file, code) => {
    expect(await censusWith(file, code)).toEqual({ status: 0, err: '', isKnown: true });
  });

  test('takes TypeScript where Node runs it, and says so where it does not', async () => {
    const result = await censusWith('app.mts', `${esm} const options: object = {}; export default options;`);
    if (process.features.typescript) expect(result).toEqual({ status: 0, err: '', isKnown: true });
    else expect(result).toMatchObject({ status: 1, err: expect.stringContaining('name the compiled module') });
  });

  test("keeps the module's logging out of the result, and does not wait for its timers", async () => {
    const code = `${cjs} console.log('Hello'); setInterval(() => {}, 1000);`;
    expect(await censusWith('app.cjs', code)).toEqual({ status: 0, err: 'Hello\n', isKnown: true });
  });

  test('runs the copy of adaptree that the module imports', async () => {
    const install = (path) => {
      for (const part of ['package.json', 'dist/cjs', 'dist/bin']) {
        cpSync(join(checkout, part), join(path, part), { recursive: true });
      }
      symlinkSync(join(checkout, 'node_modules'), join(path, 'node_modules'), 'junction');
    };
    expect(await censusWith('app.cjs', cjs, install)).toEqual({ status: 0, err: '', isKnown: true });
  });

  test.each([
    ["throw new Error('No key.');", 'Could not load "app.mjs": No key.'],
    ['export default () => ({});', 'The default export of "app.mjs" must be the options of openStore.'],
    ['await new Promise(() => {});', 'The module of --app, or a plugin, waits for something that cannot come.'],
  ])('refuses %s in a sentence', async (code, sentence) => {
    expect(await censusWith('app.mjs', code)).toMatchObject({ status: 1, err: `adaptree: ${sentence}\n` });
  });
});
