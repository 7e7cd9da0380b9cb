import { ownerOf, sourceOf, tokensOf } from '@adaptree/interface/internal';
import { openGetterNames } from './open-getters.js';

/** Whether the class of a prototype seems to give its instances private members. Only its source can tell. */
export function hasPrivateMembers(prototype: object): boolean {
  const owner = ownerOf(prototype);
  const source = owner ? sourceOf(owner) : '';
  const mayBeDeclared = source.startsWith('class') && source.includes('#');
  const mayBeCompiled = /private/i.test(source);
  if (mayBeDeclared && declaresPrivateMembers(source, openGetterNames(prototype))) return true;
  return mayBeCompiled && keepsCompiledMembers(source, openGetterNames(prototype));
}

/** What stands before a private name that is read, or that is the class's own. */
const NO_INSTANCE_MEMBER = /(?:\.|(?<!\. |\S)static(?: [gs]et| async| accessor| \*)*)$/;
/** What stands before the private name of an `accessor`, as it is compiled. */
const ACCESSOR_GETTER = /^get ["']?(.+?)["']? \( \) { return this \.$/;

function declaresPrivateMembers(source: string, openGetters: readonly string[]): boolean {
  const declared = new Set<string>();
  const unused = new Set<string>();
  const recent: string[] = [];
  for (const [token, depth] of tokensOf(source)) {
    if (token.startsWith('#')) {
      const before = recent.slice(-8).join(' ');
      if (depth === 1 && !NO_INSTANCE_MEMBER.test(before)) declared.add(token);
      const getter = ACCESSOR_GETTER.exec(before)?.[1];
      if (getter !== undefined && openGetters.includes(getter)) unused.add(token);
    }
    recent.push(token);
  }
  return [...declared].some((name) => !unused.has(name));
}

/** How esbuild, Babel and SWC give an instance its place in the weak collection that a private member has become. */
const ADDED_BY_HELPER = /private_?(?:add|(?:field|method)_?init(?:spec)?)(?: \))? \( this , (\S+)/gi;
/** tsc adds it directly, as hand-written code does too, but reads and writes it through a helper. */
const ADDED_DIRECTLY = /(\S+) \. (?:set|add) \( this [,)]/g;
const USED_BY_TSC = /__classPrivateField(?:Get|Set|In)(?: \))? \( (?:[^,]+ , )?(\S+) ,/g;

function keepsCompiledMembers(source: string, openGetters: readonly string[]): boolean {
  const code = codeOutsideStaticBlocks(source);
  const found = (pattern: RegExp): string[] => Array.from(code.matchAll(pattern), ([, name = '']) => name);
  const usedByTsc = found(USED_BY_TSC);
  const collections = new Set([
    ...found(ADDED_BY_HELPER),
    ...found(ADDED_DIRECTLY).filter((name) => usedByTsc.includes(name)),
  ]);
  // An `accessor` compiles to one collection that is named after it.
  const shortestFirst = [...collections].sort((a, b) => a.length - b.length);
  for (const getter of openGetters.toSorted((a, b) => b.length - a.length)) {
    const own = shortestFirst.find((name) => collections.has(name) && name.includes(getter.replace(/[^\w$]/g, '_')));
    if (own) collections.delete(own);
  }
  return collections.size > 0;
}

/** The tokens with a space between each two. In a static block, `this` is the class. */
function codeOutsideStaticBlocks(source: string): string {
  const kept: string[] = [];
  let isInBlock = false;
  for (const [token, depth] of tokensOf(source)) {
    if (token === '{' && depth === 2 && kept.at(-1) === 'static') isInBlock = true;
    if (depth < 2) isInBlock = false;
    if (!isInBlock) kept.push(token);
  }
  return kept.join(' ');
}
