// What was stored before a class changed reads the same each time, and what a transaction does with it is saved.
import { randomUUID } from 'node:crypto';
import { ISite } from 'adaptree/component';
import { classImplements, defineInterface } from 'adaptree/interface';
import { makeSite } from 'adaptree/location';
import { createFieldProperties, fieldProperty, TextLine } from 'adaptree/schema';
import { Node, OrderedNode, plumbing, registerNodeType, UUIDAware } from 'adaptree/tree';
import { folder, named } from './testing/content.js';
import { onEachEngine } from './testing/engines.js';

let serial = 0;

function withProperty(name, options) {
  class Item extends OrderedNode {}
  createFieldProperties(Item, defineInterface(`test.IItem${serial++}`, { members: { [name]: new TextLine(options) } }));
  return Item;
}

onEachEngine(({ create }) => {
  /** A store with the nodes `/a` and `/b`, whose class can be replaced. */
  async function storeOf(First = class extends OrderedNode {}, fill = () => {}) {
    const id = `test.Item${serial++}`;
    const become = (Class, options = {}) => registerNodeType(id, Class, { replace: true, ...options });
    become(First);
    const [a, b] = [new First(), new First()];
    fill(a, First);
    const db = create();
    const store = await db.open({ root: () => folder({ a, b }) });
    const at = (fn, path) => async (tx) => fn(await tx.traverse(path), tx);
    const read = (fn, path = '/a') => store.read(at(fn, path));
    const write = (fn, path = '/a') => store.transaction(at(fn, path));
    return { db, become, read, write, revision: () => read((node, tx) => tx.revisionOf(node)) };
  }

  test('a node whose class implements ISite becomes a site, however often it was read before', async () => {
    class Tenant extends Node {}
    classImplements(Tenant, ISite);
    const { db, read, write, revision } = await storeOf(Tenant);
    for (let time = 0; time < 3; time++) await read(() => {});
    await write((node) => void makeSite(node));
    expect(await revision()).toBe(2);
    expect((await db.sql("SELECT record FROM adaptree_nodes WHERE name = 'a'"))[0].record).toContain('"site":true');
  });

  describe.each([
    ['from its field', (state) => withProperty('state', { default: state })],
    [
      'from an initializer',
      (state) =>
        class extends OrderedNode {
          @fieldProperty(new TextLine()) accessor state = state;
        },
    ],
  ])('a new field property with a default %s', (_, classWith) => {
    test('keeps that default once it is assigned, and only then', async () => {
      const { become, read, write } = await storeOf();
      become(classWith('private'));
      await write((node) => (node.state = 'private'));
      await write((node) => node.state, '/b');
      become(classWith('public'));
      expect([await read((node) => node.state), await read((node) => node.state, '/b')]).toEqual(['private', 'public']);
    });

    test('is not written again for the value that is stored, and cannot be assigned in a read', async () => {
      const { become, read, write, revision } = await storeOf();
      become(classWith('private'));
      await expect(read((node) => (node.state = 'private'))).rejects.toEqual(named('ReadOnlyError'));
      for (let time = 0; time < 2; time++) await write((node) => (node.state = 'private'));
      expect(await revision()).toBe(2);
    });

    test('counts in an object inside the record too', async () => {
      const { become, read, write } = await storeOf(undefined, (node, Class) => (node.inner = new Class()));
      become(classWith('private'));
      await write((node) => (node.inner.state = 'private'));
      become(classWith('public'));
      expect(await read((node) => node.inner.state)).toBe('private');
    });
  });

  test('tx.touch writes the default of a new plain field, and the result of a migration', async () => {
    const { become, read, write, revision } = await storeOf();
    const classWith = (state) =>
      class extends OrderedNode {
        state = state;
      };
    const migrate = jest.fn((fields) => ({ ...fields, token: randomUUID() }));
    become(classWith('private'), { version: 2, migrate });
    await write((node) => (node.state = 'private'), '/b');
    const token = await write((node, tx) => (tx.touch(node), node.token));
    become(classWith('public'), { version: 2, migrate });
    expect(await read((node) => [node.state, node.token])).toEqual(['private', token]);
    expect([await revision(), await read((node) => node.state, '/b')]).toEqual([2, 'public']);
    await expect(read((node, tx) => tx.touch(node))).rejects.toEqual(named('ReadOnlyError'));
  });

  test("a factory's value is saved once a writing transaction has read it", async () => {
    const { become, read, write, revision } = await storeOf();
    become(withProperty('token', { defaultFactory: randomUUID }));
    await read((node) => node.token);
    await write((node, tx) => tx.changes());
    expect(await revision()).toBe(1);
    const token = await write((node) => node.token);
    expect([await write((node) => node.token), await read((node) => node.token)]).toEqual([token, token]);
    expect(await revision()).toBe(2);
  });

  test('a node whose class gains a uuid has the same one each time, and is found by it once it is written', async () => {
    const { become, read, write, revision } = await storeOf(undefined, (node, Class) => (node.inner = new Class()));
    become(class extends plumbing(UUIDAware, OrderedNode) {});
    const uuidsOf = (node) => [node.uuid, node.inner.uuid];
    const uuids = await read(uuidsOf);
    expect([await read(uuidsOf), await write(uuidsOf), await revision()]).toEqual([uuids, uuids, 1]);
    expect(uuids[0]).toMatch(/^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-8[\da-f]{3}-[\da-f]{12}$/);
    expect(new Set([...uuids, await read((node) => node.uuid, '/b')]).size).toBe(3);

    await write((node, tx) => tx.rename(node, 'c'));
    await write((node) => (node.title = 'Edited'), '/c');
    expect(await read(async (_, tx) => uuidsOf(await tx.byUuid(uuids[0])), '/')).toEqual(uuids);
  });

  test('a record that is spelled otherwise than we would write it is no change', async () => {
    const { db, read, write, revision } = await storeOf(undefined, (node) => (node.day = new Date(0)));
    await db.sql("UPDATE adaptree_nodes SET record = replace(record, 'T00:00:00.000Z', ' 01:00:00+01:00')");
    expect([await read((node) => +node.day), await write((node) => +node.day), await revision()]).toEqual([0, 0, 1]);
    await write((node) => node.day.setTime(1));
    expect(await read((node) => +node.day)).toBe(1);
  });
});
