// The name of content is its part of the address. The tree takes any name, but a browser does not.
import { defineInterface, Invalid } from 'adaptree/interface';
import { safeParse, TextLine, type Issue } from 'adaptree/schema';
import type { Content, Folder } from '../content.js';
import type { PostRequest } from '../contracts.js';

function suitsAnAddress(typed: string): boolean {
  const name = typed.trim();
  if (name === '.' || name === '..') throw new Invalid('In an address, “.” and “..” have a meaning of their own.');
  if (/\p{Control}/u.test(name)) throw new Invalid('A name cannot hold tabs or other control characters.');
  return name !== '';
}

export const IName = defineInterface('web.IName', {
  members: {
    name: new TextLine({
      title: 'Name',
      description: 'The last part of the address.',
      maxLength: 80,
      constraint: suitsAnAddress,
    }),
  },
});

/** The name that a form asks for, if `content` can have it in `folder`. Otherwise, why not. */
export async function readName(
  { form, tx }: PostRequest,
  folder: Folder,
  content: Content,
): Promise<{ name?: string; issues: readonly Issue[] }> {
  const result = safeParse(IName, form);
  if (!result.success) return { issues: result.issues };
  const name = result.value.name.trim();
  const holder = await tx.get(folder, name);
  if (!holder || holder === content) return { name, issues: [] };
  return { issues: [{ path: ['name'], code: 'ERR_NAME_TAKEN', message: `“${holder.label}” has this name already.` }] };
}
