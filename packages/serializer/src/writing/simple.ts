import { isInterface } from '@adaptree/interface';
import { isObject } from '@adaptree/interface/internal';
import { ILocation } from '@adaptree/location';
import { storedFieldValues } from '@adaptree/schema/internal';
import { Link } from '@adaptree/tree';
import { ATTRS, isBytes, ListNode, MappingBase, nodespacesOf, parentsOf } from '@adaptree/tree/internal';
import { toBase64, type Pairs } from '../format.js';
import { nodeTypes } from '../registry.js';
import { contentCodecsOf } from '../codecs/all.js';
import { isStructural } from '../types/instances.js';
import { Run } from './run.js';
import { refusal, type Path } from '../path.js';

/** A JSON object that keeps the order of its keys, and takes any key. */
class Members {
  constructor(readonly pairs: Pairs) {}
}

/** A node to be written out whole. A node that is merely referred to is written as its name. */
class Subtree {
  constructor(
    readonly node: object,
    readonly name: unknown,
  ) {}
}

function fieldsOf(object: object): Pairs {
  const plain = Object.entries(object).filter(([key]) => !isStructural(object, key));
  const stored = storedFieldValues(object).filter(({ value, isHeld }) => isHeld || value != null);
  return [...plain, ...stored.map(({ name, value }): Pairs[number] => [name, value])];
}

function classOf(node: object): string {
  const prototype: object = Object.getPrototypeOf(node);
  return nodeTypes.byPrototype.get(prototype)?.id ?? prototype?.constructor.name;
}

function entriesOf(node: MappingBase): Pairs {
  return Array.from(node.keys(), (key) => [key, node.get(key)]);
}

function childrenOf(node: object): unknown[] {
  if (node instanceof ListNode) return Array.from(node.sublocations(), (child) => new Subtree(child, undefined));
  return (node instanceof MappingBase ? entriesOf(node) : []).map(([name, value]) =>
    ILocation.providedBy(value) ? new Subtree(value, name) : { name, value },
  );
}

function membersOf({ node, name }: Subtree, includeClass: boolean): Pairs {
  const parts: Record<string, unknown> = Object.assign({}, ...contentCodecsOf(node).map((codec) => codec.save(node)));
  const space = nodespacesOf.get(node)?.get(ATTRS);
  const attrs = space instanceof MappingBase ? entriesOf(space) : ((parts.attributes ?? []) as Pairs);
  const [fields, children] = [fieldsOf(node), childrenOf(node)];
  return [
    ['name', name ?? parts.nodeName ?? parts.itemName ?? (node as MappingBase).__name__ ?? null],
    ['class', includeClass ? classOf(node) : undefined],
    ['data', parts.data],
    ['fields', fields.length > 0 ? new Members(fields) : undefined],
    ['attrs', attrs.length > 0 ? new Members(attrs) : undefined],
    ['children', children.length > 0 ? children : undefined],
  ];
}

/** What stands for a value in plain JSON. */
function plain(value: unknown, includeClass: boolean): unknown {
  if (value instanceof Subtree) return new Members(membersOf(value, includeClass));
  if (value instanceof Link) return value.target?.__name__ ?? null;
  if (typeof value === 'bigint') return String(value);
  if (isInterface(value)) return value.id;
  if (typeof value !== 'object' || value === null || value instanceof Members || Array.isArray(value)) return value;
  if (ILocation.providedBy(value)) return value.__name__ ?? null;
  if (isBytes(value)) return toBase64(value);
  const json = 'toJSON' in value && typeof value.toJSON === 'function' ? value.toJSON() : value;
  if (!isObject(json) || Array.isArray(json)) return json;
  return Symbol.iterator in json ? [...(json as Iterable<unknown>)] : new Members(fieldsOf(json));
}

function isOmitted(value: unknown): boolean {
  return value === undefined || typeof value === 'symbol' || (typeof value === 'function' && !isInterface(value));
}

/** Plain nested JSON. */
export function writeSimple(tops: readonly object[], options: { isList: boolean; includeClass: boolean }): string {
  const run = new Run(tops);
  const texts = tops.map((top) => writeSubtree(top, run, options.includeClass));
  return options.isList ? `[${texts.join(',')}]` : texts[0]!;
}

/** It is written from a stack, as `JSON.stringify` recurses. */
function writeSubtree(top: object, run: Run, includeClass: boolean): string {
  const pieces: string[] = [];
  const open: { source: unknown; path: Path; items: Iterator<[unknown, unknown]>; end: string; count: number }[] = [];
  const sources = new Set<unknown>();
  const write = (value: unknown, from: Path): void => {
    const source = value instanceof Subtree ? value.node : value;
    const isBroken = value instanceof Link && value.target !== null && run.hasLeft(value.target, top);
    const json = isBroken || isOmitted(value) ? null : plain(value, includeClass);
    if (!isObject(json)) return void pieces.push(JSON.stringify(json) ?? 'null');
    if (sources.has(source)) throw refusal(from, 'it contains itself, which plain JSON cannot show.');
    sources.add(source);
    const path = value instanceof Subtree && parentsOf(value.node).length > 0 ? { node: value.node, top } : from;
    const isList = Array.isArray(json);
    const items = isList ? json.entries() : (json as Members).pairs.filter(([, item]) => !isOmitted(item)).values();
    pieces.push(isList ? '[' : '{');
    open.push({ source, path, items, end: isList ? ']' : '}', count: 0 });
  };
  for (write(new Subtree(top, undefined), { node: top, top }); open.length > 0;) {
    const frame = open.at(-1)!;
    const step = frame.items.next();
    if (step.done) {
      pieces.push(frame.end);
      sources.delete(open.pop()!.source);
      continue;
    }
    const [key, item] = step.value;
    pieces.push((frame.count++ > 0 ? ',' : '') + (frame.end === '}' ? `${JSON.stringify(key)}:` : ''));
    write(item, { from: frame.path, step: key });
  }
  return pieces.join('');
}
