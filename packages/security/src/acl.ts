import { badArgument, checkOptions, describe } from '@adaptree/interface/internal';
import { aclsOf, setAcl } from '@adaptree/tree/internal';
import { checkEntries, type Entry } from './model/entries.js';
import { checkFree } from './model/ids.js';
import { checkNode, listOf, rememberList } from './nodes.js';

/** One plugin's list of entries, on any node. */
export interface Acl {
  /** The id that it is stored under. */
  readonly id: string;
  /** The node's own entries, frozen. Without any, the array is empty. */
  get(node: object): readonly Entry[];
  /** Gives the node these entries, 10,000 at most, in place of those that it has. */
  set(node: object, entries: readonly Entry[]): void;
  /** Takes the node's entries away, and tells whether it had any. */
  delete(node: object): boolean;
}

/** What `defineAcl` takes. */
export interface AclOptions {
  /** With `false`, a copy of a node does not get the list. `set` keeps this with the list. */
  copied?: boolean;
  /** Take an id that is defined already, as a reloaded module must. Nodes keep their lists. */
  replace?: boolean;
}

const NO_ENTRIES: readonly Entry[] = /* @__PURE__ */ Object.freeze([]);
const definedIds = new Set<string>();

export function isAclDefined(id: string): boolean {
  return definedIds.has(id);
}

/**
 * Defines a list of entries that one plugin keeps on nodes. All lists of a node count.
 * @throws InvalidArgumentError if the id is taken.
 * @example
 * ```ts
 * import { allow, defineAcl, user, view } from 'adaptree/security';
 * import { Node } from 'adaptree/tree';
 *
 * const sharing = defineAcl('docs.sharing');
 * const page = new Node();
 * sharing.set(page, [allow(user('7'), view), ...sharing.get(page)]);
 * sharing.get(page).length; // => 1
 * ```
 */
export function defineAcl(id: string, options: AclOptions = {}): Acl {
  checkOptions(options, 'defineAcl: the options', ['copied', 'replace']);
  const { copied = true, replace } = options;
  if (typeof copied !== 'boolean') throw badArgument('defineAcl: copied', 'true or false', copied);
  checkFree(definedIds, id, 'defineAcl', replace);
  definedIds.add(id);
  const argument = `The list ${describe(id)}: the node`;

  return Object.freeze({
    id,
    get(node: object): readonly Entry[] {
      const acl = aclsOf(checkNode(node, argument)).get(id);
      return acl ? listOf(id, acl, node).entries : NO_ENTRIES;
    },
    set(node: object, given: readonly Entry[]): void {
      const entries = checkEntries(given, `The entries for the list ${describe(id)}`);
      rememberList(id, entries);
      setAcl(checkNode(node, argument), id, entries.length > 0 ? { entries, copied } : undefined);
    },
    delete(node: object): boolean {
      const hadOne = aclsOf(checkNode(node, argument)).has(id);
      setAcl(node, id, undefined);
      return hadOne;
    },
  });
}
