import type { Class, Interface } from '@adaptree/interface';
import { badArgument, describe } from '@adaptree/interface/internal';
import { ILocation, makeSite, type LocationLike } from '@adaptree/location';
import { realLocation } from '@adaptree/location/internal';
import type { AnyNode } from '@adaptree/tree';
import {
  ceaseToBeRoot,
  change,
  checkNameIsFree,
  DomNode,
  MappingBase,
  Observer,
  suppressing,
  testFor,
} from '@adaptree/tree/internal';
import { DeserializationError } from './errors.js';
import type { TreeFile } from './format.js';
import { GraphReader } from './reading/graph-reader.js';
import { parseFile } from './reading/text.js';
import { registerKnownTypes } from './types/known.js';

/** What `deserialize` takes. */
export interface DeserializeOptions<T> {
  /** A class or an interface that the top node must be of. It gives the result its type. */
  as?: Interface<T> | Class<T>;
}

type Kind = Interface | Class;

/** Format 1 had no word for a list, and wrote its members as the first records, which nothing else need hold. */
function formerListOf(reader: GraphReader): number[] | undefined {
  const isLocation = (index: number): boolean => ILocation.providedBy(reader.nodes[index]);
  let length = 1;
  for (let index = 1; index < reader.nodes.length; index++) {
    if (reader.hasParent(index) || (isLocation(0) && !isLocation(index))) break;
    if (!reader.isHeld(index)) length = index + 1;
  }
  return length > 1 ? Array.from({ length }, (_, index) => index) : undefined;
}

function read(file: TreeFile): { reader: GraphReader; list: readonly number[] | undefined } {
  const reader = new GraphReader(file, { format: file.format });
  if (!file.list && reader.hasParent(0)) {
    throw new DeserializationError('nodes[0]', 'expected the first node to have no parent.');
  }
  const list = file.format === 1 ? formerListOf(reader) : file.list;
  reader.finish(list ?? [0]);
  return { reader, list };
}

/** Checks the option `as`, and gives the check of a result against it. */
function checkerFor(as: Kind | readonly [Kind]): (result: object, isList: boolean) => void {
  const wantsList = Array.isArray(as);
  if (wantsList && as.length !== 1) throw badArgument('The option `as`', 'a kind, or a list of one: [Page]', as);
  const kind = (wantsList ? as[0] : as) as Kind;
  const fits = testFor(kind, 'The option `as`');
  return (result, isList) => {
    if (wantsList && !isList) throw new DeserializationError('', `it is ${describe(result)}, not a list.`);
    if (isList && !wantsList && !fits(result)) {
      throw new DeserializationError('', `it is a list, not ${kind.name}. Pass { as: [${kind.name}] }.`);
    }
    (wantsList ? (result as object[]) : [result]).forEach((top, index) => {
      const path = wantsList ? `list[${index}]` : 'nodes[0]';
      if (!fits(top)) throw new DeserializationError(path, `it is ${describe(top)}, not ${kind.name}.`);
    });
  };
}

function attach(root: object, top: object, index: number): void {
  ceaseToBeRoot(top);
  if (root instanceof DomNode) root.appendChild(top as DomNode);
  else if (root instanceof Observer) root.addItems(top);
  else {
    const { __name__: name } = top as LocationLike;
    if (typeof name !== 'string')
      throw new DeserializationError(`nodes[${index}]`, 'it has no name to be stored under.');
    checkNameIsFree(root as MappingBase, name);
    (root as MappingBase).set(name, top);
  }
}

/** Builds the list of nodes that `serialize` wrote. `as: [Page]` says that it is one, and of what. */
export function deserialize<T>(
  json: string | Uint8Array,
  root: LocationLike | null | undefined,
  options: { as: readonly [Interface<T> | Class<T>] },
): NoInfer<T>[];
/**
 * Builds the tree that `serialize` wrote, from a string or from the bytes of a file, and gives its top.
 * With `root`, the top becomes a child of that, under its own name. Only registered classes are built, with no events.
 * Then each site gets a new registry and a `NewLocalSiteEvent`, those above first.
 * @throws DeserializationError for a text that is cut off, damaged, newer, or of unknown types. `root` stays untouched.
 * @example
 * ```ts
 * import { deserialize, Node, serialize } from 'adaptree/tree';
 *
 * const text = serialize(new Node('root').set('about', new Node()));
 * deserialize(text, null, { as: Node }).has('about'); // => true
 * deserialize(text.slice(0, 20)); // throws DeserializationError
 * ```
 */
export function deserialize<T = AnyNode>(
  json: string | Uint8Array,
  root?: LocationLike | null,
  options?: DeserializeOptions<T>,
): NoInfer<T>;
export function deserialize(
  json: string | Uint8Array,
  root?: LocationLike | null,
  options: { as?: Kind | readonly [Kind] } = {},
): unknown {
  if (root != null && ![MappingBase, DomNode, Observer].some((Class) => root instanceof Class)) {
    throw badArgument('deserialize: the root', 'a node that can have children', root);
  }
  const checkResult = 'as' in options ? checkerFor(options.as!) : undefined;
  registerKnownTypes();
  const file = parseFile(json);
  // One change, so that a site's handler that throws takes the tree out of `root` again.
  return change(() => {
    const { reader, list } = suppressing(undefined, () => read(file));
    const { nodes } = reader;
    const result = list ? list.map((index) => nodes[index]!) : nodes[0]!;
    checkResult?.(result, list !== undefined);
    if (root != null) {
      for (const index of new Set(list ?? [0])) {
        if (!reader.hasParent(index)) attach(realLocation(root), nodes[index]!, index);
      }
    }
    for (const site of reader.sites) makeSite(site);
    return result;
  });
}
