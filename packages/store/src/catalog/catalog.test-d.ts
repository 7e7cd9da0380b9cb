import { defineInterface } from 'adaptree/interface';
import type { LocationLike } from 'adaptree/location';
import { user, view } from 'adaptree/security';
import { allOf, anyOf, defineIndex, namedInAcl, not, openStore, type Transaction } from 'adaptree/store';
import { Link, Node } from 'adaptree/tree';
import { expectTypeOf } from 'expect-type';

class Page extends Node {
  title = '';
  summary: string | null = null;
  tags: string[] = [];
  rank = 0;
  changed = new Date();
  isPinned = false;
  seeAlso = new Link<Page>(null);
}
const ITitled = defineInterface<{ title: string }>('ITitled');

const title = defineIndex('title', { of: ITitled, type: 'string', fold: true, value: (node) => node.title });
const tags = defineIndex('tags', { of: Page, type: 'string', many: true, value: (page) => page.tags });
const rank = defineIndex('rank', { of: Page, type: 'number', unique: 'parent', value: (page) => page.rank });
const changed = defineIndex('changed', { of: Page, type: 'date', value: (page) => page.changed });
const pinned = defineIndex('pinned', { of: Page, type: 'boolean', value: (page) => page.isPinned || undefined });
const seeAlso = defineIndex('seeAlso', { of: Page, type: 'link', value: (page) => page.seeAlso });
const words = defineIndex('words', { of: Page, type: 'text', value: (page) => [page.title, page.summary] });

export function aWrongValueDoesNotCompile(): void {
  // @ts-expect-error A string is no number.
  defineIndex('a', { of: Page, type: 'number', value: (page) => page.title });
  // @ts-expect-error A list needs `many`.
  defineIndex('a', { of: Page, type: 'string', value: (page) => page.tags });
  // @ts-expect-error `many` needs a list, and a string is none.
  defineIndex('a', { of: Page, type: 'string', many: true, value: (page) => page.title });
  // @ts-expect-error A time is no date.
  defineIndex('a', { of: Page, type: 'date', value: (page) => page.changed.getTime() });
  // @ts-expect-error A node is no link.
  defineIndex('a', { of: Page, type: 'link', value: (page) => page.seeAlso.target });
  // @ts-expect-error The interface has no tags.
  defineIndex('a', { of: ITitled, type: 'string', many: true, value: (node) => node.tags });
  // @ts-expect-error It must not be async.
  defineIndex('a', { of: Page, type: 'string', value: async (page) => page.title });
  // @ts-expect-error Only strings fold.
  defineIndex('a', { of: Page, type: 'number', fold: true, value: (page) => page.rank });
  // @ts-expect-error A text is not unique.
  defineIndex('a', { of: Page, type: 'text', unique: 'store', value: (page) => page.title });
}

export function aConditionMustSuitItsIndex(page: Page): void {
  allOf(title.startsWith('a'), anyOf(tags.isOneOf(new Set(['a'])), not(rank.above(1))), changed.atMost(new Date()));
  anyOf([pinned.is(true), seeAlso.is(page), words.matches('a'), words.exists(), namedInAcl(user('7'))]);
  // @ts-expect-error The argument has the type of the values.
  rank.is('1');
  // @ts-expect-error So have those of a range.
  changed.above(0);
  // @ts-expect-error A string is no list.
  tags.isOneOf('ab');
  // @ts-expect-error A link is a node, and no id.
  seeAlso.is('0-root');
  // @ts-expect-error An index is no condition.
  not(pinned);
  expectTypeOf(rank).not.toHaveProperty('startsWith');
  expectTypeOf(pinned).not.toHaveProperty('above');
  expectTypeOf(title).not.toHaveProperty('matches');
  expectTypeOf(title).not.toHaveProperty('relevance');
  expectTypeOf(words).not.toHaveProperty('is');
  expectTypeOf(words).not.toHaveProperty('ascending');
  expectTypeOf(tags).not.toHaveProperty('ascending');
  expectTypeOf(seeAlso).not.toHaveProperty('descending');
}

export async function queriesAreTyped(tx: Transaction, after: string | undefined): Promise<void> {
  const store = await openStore(':memory:', { indexes: [title, tags, rank, changed, pinned, seeAlso, words] });
  await store.reindex({ onProgress: ({ indexed, total }) => indexed / total });

  const where = [tags.is('howto'), words.matches('creme brul')];
  const query = { within: tx.root, as: Page, where, orderBy: [words.relevance, changed.descending], after };
  const { items, next } = await tx.find(query);
  expectTypeOf(items).toEqualTypeOf<Page[]>();
  expectTypeOf(next).toEqualTypeOf<string | undefined>();
  expectTypeOf((await tx.find({ parent: '/', orderBy: 'name', permission: view })).items).toEqualTypeOf<
    LocationLike[]
  >();
  expectTypeOf((await tx.find({ within: '/', as: ITitled })).items[0]!.title).toEqualTypeOf<string>();
  expectTypeOf(await tx.countOf(query)).toEqualTypeOf<number>();
  expectTypeOf(await tx.countBy(tags, query)).toEqualTypeOf<Map<string, number>>();
  expectTypeOf(await tx.countBy(changed, query)).toEqualTypeOf<Map<Date, number>>();

  // @ts-expect-error A query has a scope.
  await tx.find({ where });
  // @ts-expect-error It has one alone.
  await tx.find({ within: '/', parent: '/' });
  // @ts-expect-error Only children go by name.
  await tx.find({ within: '/', orderBy: 'name' });
  // @ts-expect-error A condition is no order.
  await tx.find({ within: '/', orderBy: rank.exists() });
  // @ts-expect-error Words are not counted.
  await tx.countBy(words, query);
  // @ts-expect-error Nor are links.
  await tx.countBy(seeAlso, query);
}
