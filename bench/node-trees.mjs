// The tree that the cases on nodes share: 10,000 of them, with 8 children each.
const SIZE = 10_000;
const FAN_OUT = 8;
const names = Array.from({ length: SIZE }, (_, index) => `n${index}`);

/** The least that a tree of named children needs. */
export class PlainNode {
  __parent__ = null;
  __name__ = null;
  children = new Map();

  get(name) {
    return this.children.get(name);
  }

  set(name, child) {
    child.__parent__ = this;
    child.__name__ = name;
    this.children.set(name, child);
    return this;
  }
}

export function buildTree(Class) {
  const nodes = [new Class()];
  for (let index = 1; index < SIZE; index++) {
    const node = new Class();
    nodes[Math.floor((index - 1) / FAN_OUT)].set(names[index], node);
    nodes.push(node);
  }
  return nodes[0];
}
