import { definePlugin } from 'adaptree/component';
import { defineInterface, type Class } from 'adaptree/interface';
import { getNearestSite, getRoot, type LocationLike } from 'adaptree/location';
import { openStore, transactionOf, type Store, type Transaction } from 'adaptree/store';
import { deserialize, Link, Node } from 'adaptree/tree';
import { expectTypeOf } from 'expect-type';
import { Client, Pool } from 'pg';

class Page extends Node {
  title = '';
}

class Folder extends Node<Page> {
  home = new Link<Page>(null);
}

const ITitled = defineInterface<{ title: string }>('ITitled');

export async function typesFollowTheContent(): Promise<void> {
  await using store = await openStore('content.db', {
    root: async () => new Folder(),
    plugins: (site) => [definePlugin(site.__name__ ?? 'root', () => {})],
  });
  expectTypeOf(store).toEqualTypeOf<Store<Folder>>();
  expectTypeOf(await store.read((tx) => tx.root)).toEqualTypeOf<Folder>();
  expectTypeOf(await store.transaction((tx) => tx.count(tx.root), { timeout: 1 })).toEqualTypeOf<number>();

  await store.transaction(async (tx) => {
    const docs = await tx.traverse('/docs', { as: Folder });
    expectTypeOf(docs).toEqualTypeOf<Folder>();
    expectTypeOf(await tx.traverse(['docs'])).toBeUnknown();
    expectTypeOf(await tx.queryTraverse('/a', { as: ITitled })).toEqualTypeOf<{ title: string } | undefined>();
    expectTypeOf(await tx.get(docs, 'a')).toEqualTypeOf<Page | undefined>();
    expectTypeOf(await tx.children(docs, { after: undefined })).toEqualTypeOf<[string, Page][]>();
    expectTypeOf(await tx.load(docs, { depth: Infinity })).toEqualTypeOf<Folder>();
    expectTypeOf(await tx.resolve(docs.home, { within: docs })).toEqualTypeOf<Page | null>();
    expectTypeOf(await tx.byId(tx.idOf(docs))).toEqualTypeOf<LocationLike | undefined>();
    expectTypeOf(await tx.byId('id', { as: Page, within: docs })).toEqualTypeOf<Page | undefined>();
    expectTypeOf(await tx.untrash('id')).toEqualTypeOf<LocationLike | undefined>();
    expectTypeOf(await tx.untrash('id', { as: Page })).toEqualTypeOf<Page | undefined>();
    const get = <T>(as: Class<T>) => tx.traverse('/a', { as });
    expectTypeOf(await get(Page)).toEqualTypeOf<Page>();
    expectTypeOf((await tx.byUuid(docs.uuid))?.uuid).toEqualTypeOf<string | undefined>();
    expectTypeOf((await tx.byUuid(docs.uuid, { as: ITitled }))?.title).toEqualTypeOf<string | undefined>();
    expectTypeOf(await tx.copyAllTo(docs.values(), tx.root)).toEqualTypeOf<string[]>();
    expectTypeOf(await tx.query<{ n: number }>('', ['a', 1, 2n, Buffer.of(3), null])).toEqualTypeOf<{ n: number }[]>();
    tx.idOf(getRoot(docs));
    await tx.resolve(docs.home, { within: getNearestSite(docs) });
    tx.beforeCommit((again) => expectTypeOf(again.root).toEqualTypeOf<Folder>());
    await takesAnyTransaction(tx);

    // @ts-expect-error Without `as`, nothing is known of what a path leads to.
    const guessed: Page = await tx.traverse('/docs/a');
    // @ts-expect-error A boolean is no parameter.
    await tx.query('SELECT ?', [true, guessed.title]);
    // @ts-expect-error A path is no node.
    await tx.remove('/docs');
  });
}

async function takesAnyTransaction(tx: Transaction): Promise<void> {
  expectTypeOf(transactionOf(tx.root)).toEqualTypeOf<Transaction | undefined>();
}

export async function waysToOpen(json: string): Promise<Store[]> {
  // @ts-expect-error A single client cannot serve several transactions.
  await openStore('postgres://', { pool: new Client() });
  // @ts-expect-error The root is a node.
  await openStore(':memory:', { root: () => 5 });
  return [
    await openStore('content.db', { root: () => deserialize(json) }),
    await openStore<Folder>('postgres://', { pool: new Pool(), schema: 'app' }),
  ];
}
