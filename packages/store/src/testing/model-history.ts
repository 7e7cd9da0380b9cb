import { walk } from 'adaptree/location';
import { Link } from 'adaptree/tree';

/** What the model test remembers of each revision. The model is built anew for each round, so it goes by ids. */
export class ModelHistory {
  /** By id, and then by revision. */
  states = new Map();
  /** Of the nodes in the order of a walk. */
  ids = [];

  /** `model` is as the store is after a commit. */
  async note(store, model) {
    const stored = await store.read(async (tx) =>
      Array.from(walk(await tx.load(tx.root, { depth: Infinity })), (node) => [tx.idOf(node), tx.revisionOf(node)]),
    );
    this.ids = stored.map(([id]) => id);
    this.begin(model);
    for (const [index, { title, attrs, related }] of this.nodes.entries()) {
      const [id, revision] = stored[index];
      const states = this.states.get(id) ?? this.states.set(id, new Map()).get(id);
      const link = related && { id: this.ids[this.nodes.indexOf(related.target)] };
      if (!states.has(revision)) states.set(revision, { title, attrs: [...attrs], link });
    }
  }

  /** Before the model is changed. */
  begin(model) {
    this.nodes = [...walk(model)];
  }

  /** Takes a stored node and its model back to one of their revisions. Tells whether they have any. */
  async restore(tx, [stored, modelled], random) {
    const states = this.states.get(this.ids[this.nodes.indexOf(modelled)]);
    if (!states) return false;
    const revisions = [...states.keys()];
    const kept = await tx.history(stored, { limit: Infinity });
    expect(kept.map(({ revision }) => revision).reverse()).toEqual(revisions);

    const revision = random.pick(revisions);
    const { title, attrs, link } = states.get(revision);
    const copy = await tx.atRevision(stored, revision);
    expect([copy.title, [...copy.attrs]]).toEqual([title, attrs]);
    await tx.restore(stored, revision);
    modelled.title = title;
    modelled.related = link && new Link(this.nodes[this.ids.indexOf(link.id)] ?? null);
    modelled.attrs.clear();
    modelled.attrs.update(attrs);
    return true;
  }
}
