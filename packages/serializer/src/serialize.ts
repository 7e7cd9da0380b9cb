import { checkObject } from '@adaptree/interface/internal';
import type { LocationLike } from '@adaptree/location';
import { realLocation } from '@adaptree/location/internal';
import { SerializationError } from './errors.js';
import { registerKnownTypes } from './types/known.js';
import { writeSimple } from './writing/simple.js';
import { layOut } from './writing/text.js';
import { TreeWriter, writeFile } from './writing/tree-writer.js';

/** What `serialize` takes. */
export interface SerializeOptions {
  /** Write plain nested JSON for other programs. It needs no registration, and cannot be read back. */
  simple?: boolean;
  /** With `simple`, give each node a `class`: its registered id, or else the name of its class. */
  includeClass?: boolean;
}

/**
 * Writes a node and all below it, or a list of nodes, as JSON: order, fields, attributes, annotations, uuids, directly
 * provided interfaces, which nodes are sites, and children that are no nodes. It uses the lowest format that can say it.
 * @throws SerializationError with the path of anything that would not come back the same.
 * @example
 * ```ts
 * import { Node, serialize } from 'adaptree/tree';
 *
 * const root = new Node('root').set('about', new Node());
 * JSON.parse(serialize(root)).nodes.length; // => 2
 * serialize(root, { simple: true }); // => '{"name":"root","children":[{"name":"about"}]}'
 * ```
 */
export function serialize(node: LocationLike | readonly LocationLike[], options: SerializeOptions = {}): string {
  checkObject(node, 'serialize: the node');
  registerKnownTypes();
  // A subclass of `Array` may be a node itself.
  const isList = Array.isArray(node) && !('__parent__' in node);
  const tops = Array.from(isList ? node : [node], (top) => realLocation(checkObject(top, 'serialize: each node')));
  if (tops.length === 0) throw new SerializationError('/', 'an empty list is no node.');
  if (options.simple) return writeSimple(tops, { isList, includeClass: options.includeClass === true });
  return layOut(writeFile(tops, (run) => new TreeWriter(run, isList)));
}
