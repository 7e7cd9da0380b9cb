import { ownerOf, sourceOf, tokensOf } from '@adaptree/interface/internal';

/** How SWC, Babel and esbuild define a class field for an older target. */
const HELPER = /^(?:_define_?property|__publicField) \( this ,$/i;

/** Whether the class of a prototype defines a field of that name on its instances. Only its source can tell. */
export function definesClassField(prototype: object, name: string): boolean {
  const owner = ownerOf(prototype);
  const source = owner ? sourceOf(owner) : '';
  if (!source.startsWith('class') || !source.includes(name)) return false;
  const scanned = [...tokensOf(source)];
  const tokens = scanned.map(([token]) => token);
  return scanned.some(([token, depth], index) => {
    if (token === `"${name}"` || token === `'${name}'`) return HELPER.test(tokens.slice(index - 4, index).join(' '));
    const beginsMember = depth === 1 && token === name && ['{', '}', ';'].includes(tokens[index - 1]!);
    return beginsMember && ['=', ';', '}'].includes(tokens[index + 1]!);
  });
}
