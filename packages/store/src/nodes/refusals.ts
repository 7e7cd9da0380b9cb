// The errors of a loaded tree.
import { describe } from '@adaptree/interface/internal';
import { IRoot, type LocationLike } from '@adaptree/location';
import { storedChildrenOf, type Need } from '@adaptree/serializer/contract';
import { NameTakenError } from '@adaptree/tree';
import { NotLoadedError, ReadOnlyError, StoreError } from '../errors.js';

/** One that is being removed has no path any more. */
function describeNode(node: object): string {
  const { __parent__: parent, __name__: name } = node as LocationLike;
  return parent === null && name && !IRoot.providedBy(node) ? `${describe(node)} ${describe(name)}` : describe(node);
}

function explain(need: Need | { kind: 'link' }): [problem: string, call: string] {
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

export function notLoaded(need: Need | { kind: 'link' }, isOpen: boolean): NotLoadedError {
  const [problem, call] = explain(need);
  const when = isOpen ? 'first' : 'inside a transaction: this node is in none that is running';
  return new NotLoadedError(`${problem}. Await ${call} ${when}.`);
}

export function nameTaken(parent: object, key: string): NameTakenError {
  const name = describe(storedChildrenOf(parent)?.nameFor(key) ?? key);
  const advice = `To see or replace it, await tx.get(node, ${name}) before you set that name.`;
  return new NameTakenError(`${describe(parent)} already has a child ${name}, which was not loaded. ${advice}`, parent);
}

export function foreignNode(node: unknown): StoreError {
  const advice = 'Take its tx.idOf() there and use tx.byId() here, or store a deepCopy() of it.';
  const problem = `${describe(node)} belongs to another transaction, or is the copy of a site or of a former state.`;
  return new StoreError(`${problem} ${advice}`);
}

export function questionAboutCopy(node: object): ReadOnlyError {
  const problem = `${describe(node)} is a read-only copy, which cannot know of later moves and changes of lists.`;
  return new ReadOnlyError(`${problem} Ask about permissions with the node itself, in a transaction.`);
}
