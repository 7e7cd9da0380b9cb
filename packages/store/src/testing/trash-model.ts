/** A tree with a trash as plain data. A top in the trash keeps its former parent. */
export class TrashModel {
  nodes = new Map([['0-root', { id: '0-root', name: '', title: '', isOpen: true }]]);
  /** Orders the children of a node, and the trash. */
  clock = 0;

  copy() {
    const nodes = new Map(Array.from(this.nodes, ([id, node]) => [id, { ...node }]));
    return Object.assign(new TrashModel(), { nodes, clock: this.clock });
  }

  /** The node first, and the root last. */
  lineageOf(node) {
    return node ? [node, ...this.lineageOf(this.nodes.get(node.parent))] : [];
  }

  isInTree = (node) => this.lineageOf(node).every(({ trashedFrom }) => trashedFrom === undefined);
  isInside = (node, top) => this.lineageOf(node).includes(top);
  /** For a caller whom only the lists that are open let in. */
  isOpen = (node) => this.lineageOf(node).find(({ isOpen }) => isOpen !== undefined).isOpen;
  all = (test) => [...this.nodes.values()].filter(test).sort((a, b) => a.since - b.since);
  childrenOf = ({ id }) => this.all((node) => node.parent === id && node.trashedFrom === undefined);
  tops = () => this.all((node) => node.trashedFrom !== undefined).reverse();

  pathOf(node) {
    return this.lineageOf(node)
      .map(({ name }) => name)
      .reverse()
      .join('/');
  }

  freeName(parent, wanted) {
    const taken = this.childrenOf(parent).map(({ name }) => name);
    let name = wanted;
    for (let number = 2; taken.includes(name); number++) name = `${wanted}-${number}`;
    return name;
  }

  place(node, parent, name) {
    Object.assign(node, { parent: parent.id, name, since: this.clock++, trashedFrom: undefined });
    this.nodes.set(node.id, node);
  }

  trash(node) {
    Object.assign(node, { trashedFrom: this.pathOf(node), since: this.clock++ });
  }

  remove(top) {
    for (const { id } of this.all((node) => this.isInside(node, top))) this.nodes.delete(id);
  }
}
