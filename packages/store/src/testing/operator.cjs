// Imports or migrates, and kills itself a given time after its first report of progress, or at its last.
const { defineIndex, openStore } = require('../../../../dist/cjs/store.js');
const { Lifecycle, Node, plumbing, registerNodeType } = require('../../../../dist/cjs/tree.js');

class Folder extends plumbing(Lifecycle, Node) {
  title = '';
  related = null;
}
registerNodeType('test.Folder', Folder);
class Item extends Folder {}
registerNodeType('test.Item', Item, { version: 2, migrate: (fields) => ({ ...fields, title: `${fields.title}!` }) });

const { url, options, file, delay } = JSON.parse(process.argv[2]);
const indexes = [defineIndex('test.items', { of: Item, type: 'string', value: (item) => item.title.slice(0, 9) })];

let count = 0;
function onProgress({ done, total }) {
  const die = () => process.kill(process.pid, 'SIGKILL');
  if (done === total) die();
  if (++count === 1) setTimeout(die, delay);
}

openStore(url, { ...options, indexes }).then((store) =>
  file ? store.import(file, { into: '/', name: 'copy', onProgress }) : store.migrate({ onProgress }),
);
