// Classes with every kind of state, and a description of a node that owes nothing to the serializer.
// Run as a program, it prints those of a store's nodes, as a process that has never seen the store finds them.

/** `load` gives an entry point, of the sources or of the built package. */
function define(load) {
  const { ISite, getSiteManager } = load('component');
  const { classImplements, defineInterface } = load('interface');
  const { getPath } = load('location');
  const { createFieldProperties, TextLine } = load('schema');
  const { Adopt, defineAnnotation, Link, Node, Nodespaces, Nodify, Attributes, plumbing, Storage } = load('tree');
  const { registerMarker, registerNodeType } = load('tree');

  const IMarked = defineInterface('test.observed.IMarked');
  registerMarker(IMarked);
  const IStated = defineInterface('test.observed.IStated', { members: { state: new TextLine({ default: 'draft' }) } });
  const notes = defineAnnotation('test.observed.notes', () => []);
  const bases = { plain: Node, tenant: Node, mapped: plumbing(Nodespaces, Attributes, Adopt, Nodify, Storage) };

  /** Each run has classes of its own, of which the writer has loaded only what that run says. */
  function classFor(run, kind) {
    class Item extends bases[kind] {
      value = null;
      list = [];
      constructor() {
        super();
        if (kind === 'mapped') Object.defineProperty(this, 'storage', { value: new Map(), writable: true });
      }
    }
    Item.prototype.childConstraints = null;
    createFieldProperties(Item, IStated);
    if (kind === 'tenant') classImplements(Item, ISite);
    registerNodeType(`test.observed.${kind}.${run}`, Item, { replace: true });
    return Item;
  }

  async function describeValue(tx, value) {
    if (value instanceof Link) {
      const target = await tx.resolve(value);
      return `link to ${target ? getPath(target) : 'nothing'}`;
    }
    if (Array.isArray(value)) return Promise.all(value.map((item) => describeValue(tx, item)));
    if (value instanceof Node) return { inner: await describeValue(tx, [...value.attrs]) };
    return value instanceof Date ? value.toJSON() : `${typeof value} ${Object.is(value, -0) ? '-0' : value}`;
  }

  async function describeNode(tx, node) {
    await tx.load(node);
    const fields = ['value', 'list', 'extra'].map((key) => (Object.hasOwn(node, key) ? node[key] : 'absent'));
    return {
      values: await describeValue(tx, [fields, node.state, [...node.attrs], notes.query(node) ?? [], [...node]]),
      isMarked: IMarked.providedBy(node),
      isSite: getSiteManager(node) !== getSiteManager(node.parent),
    };
  }

  async function describeRun(tx, run) {
    const top = await tx.load(await tx.traverse([`run-${run}`]));
    return Promise.all([...top].map(async ([name, node]) => [name, await describeNode(tx, node)]));
  }

  return { IMarked, notes, classFor, describeRun };
}

async function main({ url, options, kinds }) {
  const load = (entry) => require(`../../../../dist/cjs/${entry}.js`);
  const { classFor, describeRun } = define(load);
  kinds.forEach((kind, run) => classFor(run, kind));
  const store = await load('store').openStore(url, options);
  const runs = [];
  for (const run of kinds.keys()) runs.push(await store.read((tx) => describeRun(tx, run)));
  await store.close();
  console.log(JSON.stringify(runs));
}

module.exports = { define };
if (require.main === module) main(JSON.parse(process.argv[2]));
