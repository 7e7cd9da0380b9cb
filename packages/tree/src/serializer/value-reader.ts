import { alsoProvides, type Interface } from '@adaptree/interface';
import { describe, isObject } from '@adaptree/interface/internal';
import { expected } from './errors.js';
import { asArray, asObject, asPair, asString, define, fromBase64, itemAt, type Json } from './format.js';
import { markers, nodeTypes, valueTypes, type NodeType } from './registry.js';

const SPECIALS = new Map<unknown, unknown>([
  ['undefined', undefined],
  ['NaN', NaN],
  ['Infinity', Infinity],
  ['-Infinity', -Infinity],
  ['-0', -0],
]);

function unknown(what: string, id: unknown, register: string): never {
  throw new TypeError(`the ${what} ${describe(id)} is not known. ${register} it before reading.`);
}

export function markerOf(id: Json): Interface {
  return markers.get(asString(id, 'an interface')) ?? unknown('interface', id, 'Call registerMarker() for');
}

export function typeOf(id: Json | undefined): NodeType {
  const advice = asString(id, 'the type').startsWith('adaptree.fs.')
    ? 'Import adaptree/tree/fs, which registers'
    : 'Call registerNodeType() for';
  return nodeTypes.byId.get(id as string) ?? unknown('type', id, advice);
}

const DATE_TIME = /^((?:\d{4}|[+-]\d{6})-\d\d-\d\d)[T ](\d\d:\d\d:\d\d(?:\.\d{1,3}0*)?)(Z|[+-]\d\d:\d\d)$/;

/** Any moment with an offset, as another JSON tool may respell ours. `Date` alone would read 30 February as March. */
function readDate(text: string): Date {
  const [, day, time, offset] = DATE_TIME.exec(text) ?? [];
  const date = new Date(`${day}T${time}${offset}`);
  const isReal = day && date.toJSON() && new Date(`${day}T00:00:00Z`).toJSON()?.startsWith(day);
  return isReal ? date : expected(`a date like 2020-01-31T23:59:59.000Z, not ${describe(text)}`);
}

/** Reads values. Each object is first made empty and then filled from a queue, so nothing recurses. */
export class ValueReader {
  /** The records that some value refers to. */
  readonly usedNodes = new Set<object>();
  private readonly shared = new Map<Json, unknown>();
  private readonly tasks: (() => void)[] = [];
  private readonly toFreeze: unknown[] = [];

  constructor(
    private readonly nodes: readonly object[],
    private readonly objects: readonly Json[],
  ) {}

  /** The whole value. */
  read(json: Json): unknown {
    if (!isObject(json)) return this.start(json);
    const value = this.start(json);
    for (const task of this.tasks) task();
    this.tasks.length = 0;
    this.toFreeze.splice(0).forEach(Object.freeze);
    return value;
  }

  private start(json: Json): unknown {
    // `JSON.parse` reads 1e999 as Infinity, which is not what the text says.
    if (typeof json === 'number' && !Number.isFinite(json)) expected('a number that a double can hold');
    if (!isObject(json)) return json;
    if (Array.isArray(json)) return this.make('array', json);
    const { provides, frozen, ...tagged } = json;
    const [tag, ...more] = Object.keys(tagged);
    if (tag === undefined || more.length > 0) expected('an object that stands for a value to have exactly one tag');
    if (provides === undefined && frozen === undefined) return this.find(tag, json[tag]!);

    const object = this.make(tag, json[tag]!);
    alsoProvides(object, ...asArray(provides ?? [], 'provides').map(markerOf));
    if (frozen === true) this.toFreeze.push(object);
    else if (frozen !== undefined) expected('frozen to be true');
    return object;
  }

  /** The tags that stand for something that exists elsewhere, or is no object. */
  private find(tag: string, json: Json): unknown {
    switch (tag) {
      case 'node': {
        const node = itemAt(this.nodes, json, 'a node');
        this.usedNodes.add(node);
        return node;
      }
      case 'ref': {
        const entry = itemAt(this.objects, json, 'a ref');
        if (!isObject(entry) || 'ref' in entry) expected('each of the objects to be an object, and no ref');
        if (!this.shared.has(entry)) this.shared.set(entry, this.start(entry));
        return this.shared.get(entry);
      }
      case 'special':
        return SPECIALS.has(json) ? SPECIALS.get(json) : expected(`no special value ${describe(json)}`);
      case 'bigint':
        return /^-?\d+$/.test(asString(json, 'a bigint')) ? BigInt(json as string) : expected('a bigint to be digits');
      case 'interface':
        return markerOf(json);
      case 'class':
        return typeOf(json).Class;
      case 'value': {
        const [id, text] = asPair(json, 'a value');
        const type = valueTypes.byId.get(id as string) ?? unknown('value type', id, 'Call registerValueType() for');
        asString(text, 'the text of a value');
        try {
          return type.read(text as string);
        } catch (cause) {
          throw new TypeError(`${describe(text)} is no value of the type ${describe(id)}.`, { cause });
        }
      }
    }
    return this.make(tag, json);
  }

  private make(tag: string, json: Json): object {
    const filled = <T>(object: T, fill: (object: T) => void): T => (this.tasks.push(() => fill(object)), object);
    switch (tag) {
      case 'array':
        return filled<unknown[]>([], (array) => asArray(json, tag).forEach((item) => array.push(this.start(item))));
      case 'object':
      case 'dictionary':
        return filled<object>(tag === 'object' ? {} : Object.create(null), (object) => {
          for (const [key, item] of Object.entries(asObject(json, tag))) define(object, key, this.start(item));
        });
      case 'map':
        return filled(new Map(), (map) => {
          for (const entry of asArray(json, tag)) {
            const [key, item] = asPair(entry, 'an entry of a map');
            map.set(this.start(key), this.start(item));
          }
        });
      case 'set':
        return filled(new Set(), (set) => asArray(json, tag).forEach((item) => set.add(this.start(item))));
      case 'date':
        return json === null ? new Date(NaN) : readDate(asString(json, 'a date'));
      case 'regexp': {
        const [source, flags] = asPair(json, 'a regexp');
        return new RegExp(asString(source, 'its source'), asString(flags, 'its flags'));
      }
      case 'url':
        return new URL(asString(json, 'a url'));
      case 'bytes':
        return fromBase64(json);
      case 'buffer':
        return globalThis.Buffer?.from(fromBase64(json)) ?? fromBase64(json);
    }
    return expected(`no tag ${describe(tag)} here`);
  }
}
