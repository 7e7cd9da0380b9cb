import type { Class, Interface } from '@adaptree/interface';
import { badArgument, checkObject, describe, isObject } from '@adaptree/interface/internal';
import { makeSite, type LocationLike } from '@adaptree/location';
import { Node as DomNode } from '../dom/node.js';
import { MappingBase } from '../mapping/base.js';
import { suppressing } from '../mapping/events.js';
import { testFor } from '../mapping/kinds.js';
import { checkNameIsFree } from '../mapping/names.js';
import type { AnyNode } from '../mapping/types.js';
import { Observer } from '../observing/observer.js';
import { decodeText, isBytes } from '../structure/bytes.js';
import { afterChange, change } from '../structure/change.js';
import { DeserializationError, expected, messageOf } from './errors.js';
import { asArray, FORMAT, type Json, type JsonObject } from './format.js';
import { registerKnownTypes } from './known.js';
import { writeSimple } from './simple.js';
import { at, readTree } from './tree-reader.js';
import { TreeWriter } from './tree-writer.js';

/** What `serialize` takes. */
export interface SerializeOptions {
  /** Write plain nested JSON for other programs. It needs no registration, and cannot be read back. */
  simple?: boolean;
}

/** What `deserialize` takes. */
export interface DeserializeOptions<T> {
  /** A class or an interface that the top node must be of. It gives the result its type. */
  as?: Interface<T> | Class<T>;
}

/**
 * Writes a node and all below it as JSON in format 1: order, fields, attributes, uuids, directly provided interfaces,
 * which nodes are sites, and children that are no nodes.
 * @throws SerializationError with the path of anything that would not come back the same.
 */
export function serialize(node: LocationLike, options: SerializeOptions = {}): string {
  checkObject(node, 'serialize: the node');
  registerKnownTypes();
  return options.simple ? writeSimple(node) : new TreeWriter(node).run();
}

function textOf(json: string | Uint8Array): string {
  if (typeof json === 'string') return json.replace(/^\uFEFF/, '');
  if (!isBytes(json)) throw badArgument('deserialize: the JSON', 'a string or bytes', json);
  try {
    return decodeText(json);
  } catch (cause) {
    const reason = 'the bytes are cut off, or are neither UTF-8 nor UTF-16 with a byte order mark. Save them as UTF-8.';
    throw new DeserializationError('', reason, { cause });
  }
}

function parse(text: string): { nodes: Json[]; objects: Json[] } {
  let file: unknown;
  try {
    file = JSON.parse(text);
  } catch (cause) {
    let reason = `the text is cut off or is not JSON (${messageOf(cause)}).`;
    if (text.trim() === '') reason = 'the text is empty.';
    else if (text.slice(0, 8).includes('\0')) reason = 'the text seems to be UTF-16 or UTF-32. Save it as UTF-8.';
    throw new DeserializationError('', reason, { cause });
  }
  const { format, nodes, objects = [], ...rest } = (isObject(file) ? file : {}) as JsonObject;
  if (format !== FORMAT) {
    let reason = `its "format" must be the number ${FORMAT}, but is ${describe(format)}.`;
    if (format === undefined) {
      reason = 'it has no "format", so it is not from serialize(), or is from its simple mode, which is one way.';
    } else if (Number.isInteger(format) && (format as number) > FORMAT) {
      reason = `it is in format ${format}, which is newer than this version of adaptree reads. Upgrade adaptree.`;
    }
    throw new DeserializationError('', reason);
  }
  return at(
    () => '',
    () => {
      for (const key of Object.keys(rest)) expected(`no key ${describe(key)} at the top`);
      if (asArray(nodes, 'nodes').length === 0) expected('at least one node');
      return { nodes: nodes as Json[], objects: asArray(objects, 'objects') };
    },
  );
}

function attach(root: object, top: object): void {
  if (root instanceof DomNode) root.appendChild(top as DomNode);
  else if (root instanceof Observer) root.addItems(top);
  else {
    const { __name__: name } = top as LocationLike;
    if (typeof name !== 'string') throw new DeserializationError('nodes[0]', 'it has no name to be stored under.');
    checkNameIsFree(root as MappingBase, name);
    (root as MappingBase).set(name, top);
  }
}

/**
 * Builds the tree that `serialize` wrote, from a string or from the bytes of a file, and gives its top.
 * With `root`, the top becomes a child of that, under its own name. Only registered classes are built, with no events.
 * Then each site gets a new registry and a `NewLocalSiteEvent`, those above first.
 * @throws DeserializationError for a text that is cut off, damaged, newer, or of unknown types. `root` stays untouched.
 */
export function deserialize<T = AnyNode>(
  json: string | Uint8Array,
  root?: LocationLike | null,
  options: DeserializeOptions<T> = {},
): NoInfer<T> {
  if (root != null && ![MappingBase, DomNode, Observer].some((Class) => root instanceof Class)) {
    throw badArgument('deserialize: the root', 'a node that can have children', root);
  }
  const fits = 'as' in options ? testFor(options.as!, 'The option `as`') : () => true;
  registerKnownTypes();
  const { nodes, objects } = parse(textOf(json));
  return change(() => {
    const { top, sites } = suppressing(undefined, () => readTree(nodes, objects));
    if (!fits(top)) throw new DeserializationError('nodes[0]', `it is ${describe(top)}, not ${options.as!.name}.`);
    for (const site of sites) afterChange(() => makeSite(site));
    if (root != null) attach(root, top);
    return top as T;
  });
}
