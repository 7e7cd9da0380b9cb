// This starts other processes, which use the built package: run `npm run build` first if you run this file alone.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Node } from 'adaptree/tree';
import { namesIn } from './testing/content.js';
import { afterTest, onEachEngine, temporaryFolder } from './testing/engines.js';
import { dataOf } from './testing/log.js';

const KILLS = 50;

function root() {
  const counter = new Node();
  counter.attrs.set('count', 0);
  return new Node().update({ counter, tokens: new Node() });
}

const linesIn = (file) => readFileSync(file, 'utf8').split('\n').slice(0, -1);

/** A process that is started again whenever it has been killed. */
class Follower {
  errors = '';
  deadIds = [];

  constructor({ url, options }, task, file) {
    appendFileSync(file, '');
    this.task = JSON.stringify({ url, options, task, file });
    this.start();
    afterTest(() => this.kill());
  }

  start() {
    this.child = spawn(process.execPath, ['--no-warnings', join(__dirname, 'testing/follower.cjs'), this.task]);
    this.child.stderr.on('data', (chunk) => (this.errors += chunk));
    this.ended = once(this.child, 'close');
    this.isAtWork = false;
    this.child.stdout.once('data', () => (this.isAtWork = true));
  }

  async kill() {
    this.child.kill('SIGKILL');
    await this.ended;
    this.deadIds.push(this.child.pid);
  }
}

onEachEngine(({ create }) => {
  test(`of four writers, two pollers and two consumers, ${KILLS} are killed, and every commit arrives`, async () => {
    const [db, folder] = [create(), temporaryFolder()];
    const store = await db.open({ root, log: true });
    const [acknowledged, consumed, ...polled] = ['written', 'consumed', 'p', 'q'].map((name) => join(folder, name));
    const writers = [1, 2, 3, 4].map(() => new Follower(db, 'write', acknowledged));
    const consumers = [1, 2].map(() => new Follower(db, 'consume', consumed));
    const all = [...writers, ...consumers, ...polled.map((file) => new Follower(db, 'poll', file))];

    // In place of waiting until the lease of one that is dead has run out.
    const endDeadLeases = () => {
      const owners = consumers.flatMap(({ deadIds }) => deadIds.map((id) => `owner LIKE '%:${id}:%'`));
      return owners.length > 0 && db.sql(`UPDATE adaptree_consumers SET expires = 0 WHERE ${owners.join(' OR ')}`);
    };
    const until = async (isDone, meanwhile) => {
      while (!isDone() && all.every(({ errors }) => errors === '')) await Promise.all([sleep(10), meanwhile?.()]);
      expect(all.map(({ errors }) => errors).join('')).toBe('');
    };

    for (let kills = 0; kills < KILLS; kills++) {
      const before = linesIn(acknowledged).length;
      const atWork = () => all.filter(({ isAtWork }) => isAtWork);
      await until(() => linesIn(acknowledged).length > before && atWork().length >= all.length - 2);
      const victim = atWork()[Math.floor(Math.random() * atWork().length)];
      await sleep(Math.random() * 20);
      await victim.kill();
      victim.start();
      if (consumers.includes(victim)) await endDeadLeases();
    }
    await Promise.all(writers.map((writer) => writer.kill()));
    // Switching a setting waits for a commit that a dead writer has left on its way.
    await db.open({ history: true });

    const commits = await store.commits({ limit: Infinity });
    const lines = commits.map((commit) => [commit.number, ...dataOf([commit]).map(({ token }) => token)].join(' '));
    await until(() => [consumed, ...polled].every((file) => linesIn(file).at(-1) === lines.at(-1)), endDeadLeases);
    expect(polled.map(linesIn)).toEqual([lines, lines]);
    expect(linesIn(consumed).filter((line, index, heard) => line !== heard[index - 1])).toEqual(lines);

    // The tree has the tokens of the attempts that were committed, and of no others.
    const tokens = dataOf(commits).map(({ token }) => token);
    expect(tokens.toSorted()).toEqual((await namesIn(store, '/tokens')).toSorted());
    expect(linesIn(acknowledged).filter((token) => !tokens.includes(token))).toEqual([]);
    const counts = dataOf(commits).flatMap(({ count }) => count ?? []);
    expect(counts).toEqual(counts.map((_, index) => index + 1));
    expect(tokens.length).toBeGreaterThanOrEqual(KILLS);
  }, 300_000);
});
