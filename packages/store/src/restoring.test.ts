import { Components, ISite } from 'adaptree/component';
import { File } from 'adaptree/tree/fs';
import { alsoProvides, defineInterface } from 'adaptree/interface';
import { makeSite } from 'adaptree/location';
import { TextLine, withFieldProperties } from 'adaptree/schema';
import { allow, everyone, view } from 'adaptree/security';
import { defineAnnotation, INodeDeserializer, INodeSerializer, Link } from 'adaptree/tree';
import { registerMarker, registerNodeType } from 'adaptree/tree';
import { Bag, Folder, folder, named, page, sample, site } from './testing/content.js';
import { onEachEngine } from './testing/engines.js';
import { sharing } from './testing/permissions.js';

const IFeatured = defineInterface('restoring.IFeatured');
registerMarker(IFeatured);
const [state, views, flag] = ['state', 'views', 'flag'].map((id) => defineAnnotation(`restoring.${id}`, () => 0));

const IArticle = defineInterface('restoring.IArticle', {
  members: { lead: new TextLine({ required: false }), author: new TextLine({ required: false }) },
});
class Article extends withFieldProperties(Folder, IArticle) {}
registerNodeType('restoring.Article', Article);

class Vault extends Folder {
  #secret = '';
  reveal = () => this.#secret;
  hide(secret) {
    this.#secret = secret;
  }
}
registerNodeType('restoring.Vault', Vault);

onEachEngine(({ create }) => {
  /** A store with the node at `/it`. `edit` and `look` give it to their functions. */
  async function storeWith(node, options = {}) {
    const db = create();
    const store = await db.open({ root: () => sample().set('it', node), history: true, ...options });
    const given = (fn) => async (tx) => fn(await tx.traverse('/it'), tx);
    return { db, store, edit: (fn, more) => store.transaction(given(fn), more), look: (fn) => store.read(given(fn)) };
  }

  test('it is an ordinary edit, with a new revision, of the very node that the transaction has', async () => {
    const { store, edit, look } = await storeWith(Object.assign(page('Old'), { tags: ['a'] }), { log: true });
    await edit((node) => Object.assign(node, { title: 'New', tags: [], extra: 1 }).attrs.set('lang', 'en'));
    await edit(
      async (node, tx) => {
        await tx.restore(node, 1);
        expect([node.title, 'extra' in node, node.attrs.size, tx.revisionOf(node)]).toEqual(['Old', false, 0, 3]);
        node.tags.push('b');
      },
      { note: 'Back' },
    );
    expect(await look((node) => [node.title, node.tags, node.extra])).toEqual(['Old', ['a', 'b'], undefined]);
    const [{ fields, note }] = await look((node, tx) => tx.history(node));
    expect([fields.toSorted(), note]).toEqual([['attrs', 'extra', 'tags', 'title'], 'Back']);
    expect((await store.commits()).at(-1).changes).toEqual([expect.objectContaining({ kind: 'edited', fields })]);

    await edit((node, tx) => tx.restore(node, 2));
    expect(await look((node) => [node.extra, [...node.attrs], node.attrs.parent === node])).toEqual([
      1,
      [['lang', 'en']],
      true,
    ]);
  });

  test("today's revision takes back what is not committed", async () => {
    const { edit, look } = await storeWith(page('Old'));
    await edit((node, tx) => ((node.title = 'Pending'), tx.restore(node, 1)));
    expect(await look((node, tx) => [node.title, tx.revisionOf(node)])).toEqual(['Old', 1]);
  });

  test('its place, children, markers, site, uuid and lists of permissions stay', async () => {
    const { store, edit } = await storeWith(new Bag().update({ old: page(), value: 1 }));
    await edit(async (node, tx) => {
      (await tx.load(node)).delete('old');
      Object.assign(node.update({ value: 2, fresh: page() }), { title: 'New', uuid: 'new-uuid' });
      alsoProvides(node, IFeatured);
      makeSite(node);
      sharing.set(node, [allow(everyone, view)]);
      await tx.moveTo(node, await tx.traverse('/acme'));
    });
    await store.transaction(async (tx) => tx.restore(await tx.traverse('/acme/it'), 1));
    await store.read(async (tx) => {
      const node = await tx.load(await tx.byUuid('new-uuid'));
      expect([node.title, node.parent.name, [...node.keys()]]).toEqual(['', 'acme', ['value', 'fresh']]);
      expect([node.get('value'), IFeatured.providedBy(node), ISite.providedBy(node)]).toEqual([2, true, true]);
      expect(sharing.get(node)).toHaveLength(1);
    });
  });

  test('a node that was a site, and has a site in a field, is restored', async () => {
    const { edit, look } = await storeWith(Object.assign(site(), { related: site() }));
    await edit((node) => void (node.related = null));
    await edit((node, tx) => tx.restore(node, 1));
    expect(await look((node) => [node, node.related].map((each) => ISite.providedBy(each)))).toEqual([true, true]);
  });

  test('only the annotations that are listed go back', async () => {
    const first = page();
    state.set(first, { name: 'draft' });
    views.set(first, 1);
    const { edit, look } = await storeWith(first);
    const all = (node) => [state, views, flag].map((annotation) => annotation.query(node));
    await edit((node) => [state, views, flag].forEach((annotation) => annotation.set(node, 9)));
    await edit((node, tx) => tx.restore(node, 1));
    expect(await look(all)).toEqual([9, 9, 9]);
    await edit((node, tx) => tx.restore(node, 1, { annotations: [state, 'restoring.flag'] }));
    expect(await look(all)).toEqual([{ name: 'draft' }, 9, undefined]);
    const [{ annotations }] = await look((node, tx) => tx.history(node));
    expect(annotations.toSorted()).toEqual(['restoring.flag', 'restoring.state']);
  });

  test('links, and what refers to the node itself, lead where they did', async () => {
    const { edit, look } = await storeWith(page());
    await edit(async (node, tx) => {
      const inner = Object.assign(folder(), { __parent__: node, __name__: 'inner' });
      node.related = { self: node, inner, back: new Link(node), other: new Link(await tx.traverse('/beta')) };
    });
    await edit((node) => void (node.related = null));
    const check = async (node, tx) => {
      const { self, inner, back, other } = node.related;
      expect([self, inner.parent, await tx.resolve(back)].map((each) => each === node)).toEqual([true, true, true]);
      expect((await tx.resolve(other)).name).toBe('beta');
    };
    await edit((node, tx) => tx.restore(node, 2).then(() => check(node, tx)));
    await look(check);
  });

  test('field properties go back, also to having no value', async () => {
    const { edit, look } = await storeWith(Object.assign(new Article(), { lead: 'Old' }));
    await edit((node) => void Object.assign(node, { lead: 'New', author: 'Ada' }));
    await edit((node, tx) => tx.restore(node, 1));
    expect(await look(({ lead, author }) => [lead, author])).toEqual(['Old', new Article().author]);
  });

  test('the bytes of a file go back', async () => {
    const { edit, look } = await storeWith(Object.assign(new File(), { text: 'Old' }));
    await edit((node) => void (node.text = 'New'));
    await edit((node, tx) => tx.restore(node, 1));
    expect(await look(({ text }) => text)).toBe('Old');
  });

  test("what a serializer keeps goes back, and the constructor's code stays the node's own", async () => {
    const registry = new Components();
    const serializer = (vault) => ({ serialize: () => vault.reveal() });
    const deserializer = (vault) => ({ deserialize: (secret) => vault.hide(secret) });
    registry.registerAdapter(serializer, { required: [Vault], provided: INodeSerializer, name: 'secret' });
    registry.registerAdapter(deserializer, { required: [Vault], provided: INodeDeserializer, name: 'secret' });
    const { edit, look } = await storeWith(new Vault(), { registry });
    for (const secret of ['Old', 'New']) await edit((node) => node.hide(secret));
    await edit(async (node, tx) => {
      await tx.restore(node, 2);
      node.hide(`${node.reveal()}er`);
    });
    expect(await look((node) => node.reveal())).toBe('Older');
  });

  test('an older record is migrated, and a field that it lacks has its default', async () => {
    class Note extends Folder {
      text = '';
      color = 'yellow';
    }
    registerNodeType('restoring.Note', Note, { replace: true, version: 2, migrate: ({ body }) => ({ text: body }) });
    const { db, edit, look } = await storeWith(new Note());
    await edit((node) => void Object.assign(node, { text: 'New', color: 'red' }));
    const keep = (record) => db.sql(`UPDATE adaptree_revisions SET record = '${record}' WHERE record IS NOT NULL`);

    await keep('{"format":1,"nodes":[{"type":"restoring.Gone"}]}');
    await edit(async (node, tx) => {
      await expect(tx.restore(node, 1)).rejects.toEqual(named('DeserializationError', /restoring\.Gone/));
      expect(tx.changes()).toEqual([]);
    });

    await keep('{"format":1,"nodes":[{"type":"restoring.Note","fields":{"body":"Old"}}]}');
    const fieldsOf = ({ text, color, body }) => [text, color, body];
    expect(fieldsOf(await look((node, tx) => tx.atRevision(node, 1)))).toEqual(['Old', 'yellow', undefined]);
    await edit((node, tx) => tx.restore(node, 1));
    expect(await look(fieldsOf)).toEqual(['Old', 'yellow', undefined]);
  });

  test('a node that cannot be read is refused, and its earlier revision can be read', async () => {
    const { db, edit } = await storeWith(page('Old'), { unreadable: 'placeholder', log: true });
    await edit((node) => void (node.title = 'New'));
    await db.sql("UPDATE adaptree_nodes SET record = 'damaged' WHERE name = 'it'");
    await edit(async (node, tx) => {
      await expect(tx.restore(node, 1)).rejects.toEqual(named('StoreError', /cannot be read/));
      expect((await tx.atRevision(node, 1)).title).toBe('Old');
      await tx.moveTo(node, tx.root, 'moved');
    });
  });

  test('a call that nobody awaits is part of the commit, and a caller may make it', async () => {
    const first = page('Old');
    sharing.set(first, [allow(everyone, view)]);
    const { edit, look } = await storeWith(first);
    await edit((node) => void (node.title = 'New'));
    await edit((node, tx) => void [tx.history(node), tx.restore(node, 1)], { caller: { id: '7' } });
    expect(await look(async (node, tx) => [node.title, (await tx.history(node))[0].caller])).toEqual(['Old', '7']);
  });

  test('a revision that is not kept is refused', async () => {
    const { edit } = await storeWith(page());
    await expect(edit((node, tx) => tx.restore(node, 2))).rejects.toEqual(named('StoreError', /revision 2 of .*\/it/));
  });
});
