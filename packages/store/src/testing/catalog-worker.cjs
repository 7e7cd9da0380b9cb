// A process of its own that uses indexes, through the built package. Its task is JSON in the first argument.
const { writeSync } = require('node:fs');
const { defineIndex, openStore } = require('../../../../dist/cjs/store.js');
const { Lifecycle, Node, plumbing, registerNodeType } = require('../../../../dist/cjs/tree.js');

class Folder extends plumbing(Lifecycle, Node) {
  title = '';
  related = null;
}
registerNodeType('test.Folder', Folder);

/** The fields that the tasks use. A record's others are kept as they are. */
class Article extends Folder {
  tags = [];
  email = null;
}
registerNodeType('test.Article', Article);

const { task, url, options, name, values, unique, killedAtValue, isKilledLate } = JSON.parse(process.argv[2]);
const say = (line) => writeSync(1, `${line}\n`);

const tasks = {
  /** Takes each value: by adding a node, by editing one, or by moving one in. It says those that it has got. */
  async claim() {
    const email = defineIndex('test.email', { of: Article, type: 'string', unique, value: (node) => node.email });
    const store = await openStore(url, { ...options, indexes: [email] });
    say('ready');
    await new Promise((resolve) => process.stdin.once('end', resolve).resume());
    for (let value = 0; value < values; value++) {
      const claim = async (tx) => {
        const [shared, spare] = [await tx.traverse('/shared'), await tx.traverse(`/${name}/n${value}`)];
        const way = (value + name.charCodeAt(0)) % 3;
        if (way === 0 && unique !== 'store') await tx.moveTo(spare, shared, `${name}-moved-${value}`);
        else if (way === 1) (await tx.get(shared, `${name}-${value}`)).email = `${value}`;
        else shared.set(`${name}-new-${value}`, Object.assign(new Article(), { email: `${value}` }));
      };
      try {
        await store.transaction(claim, { timeout: 60_000 });
        say(value);
      } catch (error) {
        if (error.name !== 'UniqueError') throw error;
      }
    }
    await store.close();
  },

  /** Builds an index of the tags, and is killed in the middle of a batch, or after one. */
  async build() {
    let count = 0;
    const die = () => process.kill(process.pid, 'SIGKILL');
    const value = (node) => {
      if (++count !== killedAtValue) return node.tags;
      // A timer's turn comes between two statements, so some of the batch is written by then.
      if (isKilledLate) setTimeout(die, count % 40);
      else die();
      return node.tags;
    };
    const tags = defineIndex('test.tags', { of: Article, type: 'string', many: true, value });
    const store = await openStore(url, { ...options, indexes: [tags], reindex: false });
    await store.reindex({ onProgress: die });
  },
};

tasks[task]().catch((error) => {
  console.error(`${error.name}: ${error.message}`);
  process.exit(1);
});
