// A process of its own that works on a store, through the built package. Its task is JSON in the first argument.
const { appendFileSync, writeSync } = require('node:fs');
const { openStore } = require('../../../../dist/cjs/store.js');
const { Lifecycle, Node, plumbing, registerNodeType } = require('../../../../dist/cjs/tree.js');

class Folder extends plumbing(Lifecycle, Node) {
  title = '';
  related = null;
}
registerNodeType('test.Folder', Folder);

const { task, url, options, name, rounds, ids, rootLog } = JSON.parse(process.argv[2]);
const say = (line) => writeSync(1, `${line}\n`);
const any = (items) => items[Math.floor(Math.random() * items.length)];
const patient = { timeout: 60_000 };

const tasks = {
  open: (store) => store.read((tx) => say(tx.root.uuid)),

  /** Adds to the counter, fills the folder, and moves folders into each other. */
  async compete(store) {
    for (let round = 0; round < rounds; round++) {
      await store.transaction(async (tx) => (await tx.traverse('/counter')).related++, patient);
      await store.transaction(
        async (tx) => (await tx.traverse('/inbox')).set(`${name}-${round}`, new Folder()),
        patient,
      );
      const move = async (tx) => {
        const [node, target] = [await tx.byId(any(ids)), await tx.byId(any([...ids, '0-root']))];
        await new Promise((resolve) => setTimeout(resolve, 1));
        await tx.moveTo(node, target);
      };
      await store.transaction(move, patient).catch((error) => error.name === 'TreeCycleError' || Promise.reject(error));
    }
  },

  /** Adds nodes to folders that the others remove. */
  async churn(store) {
    for (let round = 0; round < rounds; round++) {
      await store.transaction(async (tx) => {
        const key = any(['a', 'b']);
        const found = await tx.get(tx.root, key);
        await new Promise((resolve) => setTimeout(resolve, 1));
        if (!found) tx.root.set(key, new Folder());
        else if (Math.random() < 0.3) await tx.remove(found);
        else found.set(`${name}-${round}`, new Folder());
      }, patient);
    }
  },

  /** Each commit counts up, and adds two nodes under the new number. It says the number once that is acknowledged. */
  async write(store) {
    for (let round = 0; round < rounds; round++) {
      const number = await store.transaction(async (tx) => {
        const number = ++tx.root.related;
        for (const side of ['left', 'right']) {
          (await tx.get(tx.root, side)).set(`${number}`, Object.assign(new Folder(), { title: 'x'.repeat(5000) }));
        }
        return number;
      }, patient);
      say(number);
    }
  },
};

async function root() {
  appendFileSync(rootLog, `${name}\n`);
  await new Promise((resolve) => setTimeout(resolve, 300));
  return new Folder();
}

async function main() {
  const store = await openStore(url, { ...options, ...(rootLog && { root }) });
  await tasks[task](store);
  await store.close();
}

main().catch((error) => {
  console.error(`${error.name}: ${error.message}`);
  process.exitCode = 1;
});
