import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Node } from 'adaptree/tree';
import { onEachEngine, temporaryFolder } from '../../store/src/testing/engines.js';
import { argumentsFor, contentOf, outputOf, program, start } from './testing/program.js';

/** Its listing and its export are more than a pipe holds. */
function wideTree() {
  const top = new Node();
  for (let index = 0; index < 2000; index++) top.set(`${index}${'x'.repeat(400)}`, new Node());
  return top;
}

/** Node's arguments for a process that takes its standard error for a terminal, and does `onBar` when it draws there. */
function onTerminal(onBar = '') {
  const file = join(temporaryFolder(), 'terminal.cjs');
  const code = `const { cursorTo, clearLine } = require('node:tty').WriteStream.prototype;
    process.env.TERM = 'xterm';
    Object.assign(process.stderr, { isTTY: true, cursorTo, clearLine(side) { clearLine.call(this, side); ${onBar} } });`;
  writeFileSync(file, code);
  return ['--require', file, program];
}

onEachEngine(({ create, dialect }) => {
  test('a closed pipe ends it quietly', async () => {
    const db = create();
    await db.open({ root: wideTree });
    for (const line of ['ls', 'export']) {
      const { child, ended } = start([program, ...argumentsFor(db, line)]);
      child.stdout.once('data', () => child.stdout.destroy());
      expect(await ended).toMatchObject({ status: 0, err: '' });
    }
  });

  test('log --follow prints new commits until Ctrl-C', async () => {
    const db = create();
    const store = await db.open({ root: () => new Node(), log: true });
    const { child, ended, untilPrinted } = start([program, ...argumentsFor(db, 'log --follow --json')]);
    await untilPrinted('"added"');
    await store.transaction((tx) => tx.emit('later'));
    await untilPrinted('"later"');
    child.kill('SIGINT');
    const { out, ...rest } = await ended;
    expect(rest).toEqual({ status: 130, err: '' });
    expect(
      out
        .trimEnd()
        .split('\n')
        .map((line) => JSON.parse(line).messages.length),
    ).toEqual([0, 1]);
  });

  test('Ctrl-C leaves nothing of an import', async () => {
    const db = create();
    await db.open({ root: wideTree });
    const [text, before] = [await outputOf(db, 'export'), await contentOf(db, dialect)];
    const { child, ended } = start([program, ...argumentsFor(db, 'import - --into / --name copy')]);
    await new Promise((resolve) => child.stdin.write(text.slice(0, -1000), resolve));
    child.kill('SIGINT');
    expect(await ended).toEqual({ status: 130, out: '', err: '' });
    expect(await contentOf(db, dialect)).toEqual(before);
  });

  test('a terminal gets a bar on standard error, and Ctrl-C leaves no file of a copy', async () => {
    const db = create();
    await db.open({ root: wideTree });
    const census = await start([...onTerminal(), ...argumentsFor(db, 'census --json')]).ended;
    expect([JSON.parse(census.out).nodes, census.err]).toEqual([2001, expect.stringMatching(/\[[#-]{20}\] \d+%/)]);

    const folder = temporaryFolder();
    const copying = [...onTerminal("process.emit('SIGINT')"), ...argumentsFor(db, ['copy', join(folder, 'copy.db')])];
    expect(await start(copying).ended).toMatchObject({ status: 130, out: '' });
    expect(readdirSync(folder)).toEqual([]);
  });
});
