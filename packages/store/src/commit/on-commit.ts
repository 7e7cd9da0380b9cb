import type { Components, Registration } from '@adaptree/component';
import { checkRegistry } from '@adaptree/component/internal';
import { defineInterface, directlyProvides, type Class, type Interface } from '@adaptree/interface';
import { badArgument, checkFunction, checkInterfaceOrClass, checkOptions } from '@adaptree/interface/internal';
import type { Change, OnCommitOptions } from '../types.js';

const ICommit = defineInterface('adaptree.store.ICommit');
const ICommitWithSubtrees = defineInterface('adaptree.store.ICommitWithSubtrees');

function topic(...interfaces: Interface[]): object {
  const made = {};
  directlyProvides(made, ...interfaces);
  return made;
}

/** What the handlers of a node's own change are looked up by. */
export const OWN_CHANGE = topic(ICommit, ICommitWithSubtrees);
/** The same, for a node that moves or goes because one above it does. */
export const CHANGE_ABOVE = topic(ICommitWithSubtrees);

/**
 * Has a handler called for each change that a commit makes to a node of a class or an interface, in the registry's site
 * and below. It is awaited, may use the transaction, and stops the commit if it throws.
 *
 * @example
 * ```ts
 * import { getGlobalSiteManager } from 'adaptree/component';
 * import { onCommit, openStore } from 'adaptree/store';
 * import { Node } from 'adaptree/tree';
 *
 * const store = await openStore(':memory:', { root: () => new Node() });
 * const heard: string[] = [];
 * onCommit(getGlobalSiteManager(), Node, (_node, { kind, path }) => heard.push(`${kind} ${path}`));
 *
 * await store.transaction((tx) => tx.root.set('news', new Node()));
 * heard; // => ['added /news']
 * await store.close();
 * ```
 */
export function onCommit<T>(
  registry: Components,
  type: Interface<T> | Class<T>,
  handler: (node: NoInfer<T>, change: Change<NoInfer<T>>) => unknown,
  options: OnCommitOptions = {},
): Registration {
  checkRegistry(registry, 'onCommit: the registry');
  checkInterfaceOrClass(type, 'onCommit: the type');
  checkFunction(handler, 'onCommit: the handler');
  checkOptions(options, 'onCommit: the options', ['subtrees']);
  const { subtrees = false } = options;
  if (typeof subtrees !== 'boolean') throw badArgument('onCommit: subtrees', 'true or false', subtrees);
  const required = [type, subtrees ? ICommitWithSubtrees : ICommit];
  return registry.registerHandler(handler as (...objects: unknown[]) => unknown, { required });
}
