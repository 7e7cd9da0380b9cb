// What a `NotLoadedError` lacks, so that the calls of a transaction can load it and try again.
import { describe } from '@adaptree/interface/internal';
import { IRoot, type LocationLike } from '@adaptree/location';
import { tellsWhatToLoad } from '@adaptree/tree/internal';
import { NotLoadedError } from '../errors.js';
import type { LoadedTree } from './loaded-tree.js';

export type Need =
  | { readonly kind: 'child'; readonly node: object; readonly key: string; readonly name: string }
  | { readonly kind: 'children' | 'count' | 'subtree'; readonly node: object }
  | { readonly kind: 'uuid'; readonly uuid: string }
  | { readonly kind: 'link' };

const needs = new WeakMap<object, Need>();

/** One that is being removed has no path any more. */
function describeNode(node: object): string {
  const { __parent__: parent, __name__: name } = node as LocationLike;
  return parent === null && name && !IRoot.providedBy(node) ? `${describe(node)} ${describe(name)}` : describe(node);
}

function explain(need: Need): [problem: string, call: string] {
  switch (need.kind) {
    case 'child':
      return [
        `The name ${describe(need.name)} in ${describeNode(need.node)} has not been looked up`,
        `tx.get(node, ${describe(need.name)})`,
      ];
    case 'children':
      return [`The children of ${describeNode(need.node)} are not all loaded`, 'tx.load(node)'];
    case 'count':
      return [`The children of ${describeNode(need.node)} have not been counted`, 'tx.count(node)'];
    case 'subtree':
      return [
        `This needs every node below ${describeNode(need.node)}, and not all are loaded`,
        'tx.load(node, { depth: Infinity })',
      ];
    case 'uuid':
      return [`The uuid ${describe(need.uuid)} has not been looked up`, `tx.byUuid(${describe(need.uuid)})`];
    case 'link':
      return ['The target of this link is not loaded', 'tx.resolve(link)'];
  }
}

export function notLoaded(tree: LoadedTree, need: Need): NotLoadedError {
  const [problem, call] = explain(need);
  const when = tree.isOpen ? 'first' : 'inside a transaction: this node is in none that is running';
  const error = new NotLoadedError(`${problem}. Await ${call} ${when}.`);
  tellsWhatToLoad.set(error, true);
  needs.set(error, need);
  return error;
}

export function needOf(error: unknown): Need | undefined {
  return needs.get(error as object);
}
