// A process that sets one list, through the built package. Its task is JSON in the first argument.
const { defineAcl } = require('../../../../dist/cjs/security.js');
const { openStore } = require('../../../../dist/cjs/store.js');
const { Lifecycle, Node, plumbing, registerNodeType } = require('../../../../dist/cjs/tree.js');

const { url, options, path, entries } = JSON.parse(process.argv[2]);
for (const type of ['test.Doc', 'test.Page']) registerNodeType(type, class extends plumbing(Lifecycle, Node) {});

async function main() {
  const store = await openStore(url, options);
  await store.transaction(async (tx) => defineAcl('test.sharing').set(await tx.traverse(path), entries));
  await store.close();
}

main();
