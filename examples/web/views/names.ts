// The name of content is its part of the address. The tree takes any name, but a browser and a reader do not.
import { definePlugin } from 'adaptree/component';
import { defineInterface, Invalid } from 'adaptree/interface';
import { safeParse, TextLine, type Issue } from 'adaptree/schema';
import { view } from 'adaptree/security';
import { defineIndex } from 'adaptree/store';
import { Content, type Folder } from '../content.js';
import { IIndex } from '../contracts.js';
import type { PostRequest } from '../requests.js';

const LONGEST_NAME = 80;

/** The same for names that look the same. */
function lookOf(name: string): string {
  const visible = name.replace(/\p{Default_Ignorable_Code_Point}/gu, '');
  return visible.normalize('NFKC').replace(/\s+/g, ' ').trim();
}

const byLook = defineIndex('web.name', { of: Content, type: 'string', value: ({ name }) => lookOf(name ?? '') });

function suitsAnAddress(typed: string): boolean {
  const name = lookOf(typed);
  if (name === '.' || name === '..') throw new Invalid('In an address, “.” and “..” have a meaning of their own.');
  if (/\p{Control}/u.test(typed.trim())) throw new Invalid('A name cannot hold tabs or other control characters.');
  if (name === '') throw new Invalid('A name needs a character that can be seen.');
  return true;
}

export const IName = defineInterface('web.IName', {
  members: {
    name: new TextLine({
      title: 'Name',
      description: 'The last part of the address.',
      maxLength: LONGEST_NAME,
      constraint: suitsAnAddress,
    }),
  },
});

/** Another child of the folder whose name looks like this one. A hidden one has its name too. */
async function namesakeOf(
  content: Content,
  name: string,
  folder: Folder,
  { tx }: PostRequest,
): Promise<Content | undefined> {
  const { items } = await tx.unrestricted.find({
    parent: folder,
    as: Content,
    where: byLook.is(lookOf(name)),
    limit: 2,
  });
  return items.find((each) => each !== content);
}

/** The name that a form asks for, if `content` can have it in `folder`. Otherwise, why not. */
export async function readName(
  request: PostRequest,
  folder: Folder,
  content: Content,
): Promise<{ name?: string; issues: readonly Issue[] }> {
  const result = safeParse(IName, request.form);
  if (!result.success) return { issues: result.issues };
  const name = result.value.name.trim();
  const other = await namesakeOf(content, name, folder, request);
  if (!other) return { name, issues: [] };
  const who = request.may(view, other) ? `“${other.label}”` : 'An item that is hidden from you';
  const message = `${who} has ${other.name === name ? 'this name' : 'a name that looks like this one'} already.`;
  return { issues: [{ path: ['name'], code: 'ERR_NAME_TAKEN', message }] };
}

function numbered(name: string, number: number): string {
  const ending = `-${number}`;
  return [...name].slice(0, LONGEST_NAME - ending.length).join('') + ending;
}

/**
 * For content that has arrived in a folder, where the store has found it a free name. That may still be too long, or
 * look like another. Gives a sentence if it does not have the name that it had.
 */
export async function settleName(
  content: Content,
  folder: Folder,
  request: PostRequest,
  wanted: string,
): Promise<string | undefined> {
  let name = content.name ?? '';
  for (
    let number = 2;
    [...name].length > LONGEST_NAME || (await namesakeOf(content, name, folder, request));
    number++
  ) {
    name = numbered(wanted, number);
  }
  if (name !== content.name) await request.tx.rename(content, name);
  return name === wanted ? undefined : `The name “${wanted}” is taken, so it has the name “${name}”.`;
}

export const names = definePlugin('names', (registry) => {
  registry.registerUtility(byLook, { provided: IIndex, name: 'name' });
});
