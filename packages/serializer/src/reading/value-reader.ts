import { alsoProvides, type Interface } from '@adaptree/interface';
import { describe, getOrCreate, isObject } from '@adaptree/interface/internal';
import { ILocation } from '@adaptree/location';
import { Link } from '@adaptree/tree';
import { aim, StoredLink } from '@adaptree/tree/internal';
import { expected, UnknownTypeError } from '../errors.js';
import { asArray, asObject, asPair, asString, asStrings, FORMAT_2_TAGS, fromBase64 } from '../format.js';
import { itemAt, setOwn, type Json } from '../format.js';
import { markers, nodeTypes, valueTypes, type NodeType } from '../registry.js';
import { membersOf, ownValue, type Step } from '../types/built-ins.js';
import { libraryTypeById } from '../types/library-values.js';
import { NestedSchemas } from '../types/nested-schemas.js';
import type { ReadOptions } from './options.js';

const SPECIALS = new Map<unknown, unknown>([
  ['undefined', undefined],
  ['NaN', NaN],
  ['Infinity', Infinity],
  ['-Infinity', -Infinity],
  ['-0', -0],
]);

function unknown(what: string, id: unknown, register: string): never {
  throw new UnknownTypeError(`the ${what} ${describe(id)} is not known. ${register} it before reading.`);
}

export function typeOf(id: Json | undefined): NodeType {
  const type = nodeTypes.byId.get(asString(id, 'the type'));
  if (type) return type;
  const isOfFs = (id as string).startsWith('adaptree.fs.');
  return unknown('type', id, isOfFs ? 'Import adaptree/tree/fs, which registers' : 'Call registerNodeType() for');
}

function readValueType(json: Json): unknown {
  const [id, text] = asPair(json, 'a value');
  const library = libraryTypeById(id);
  const type = valueTypes.byId.get(id as string) ?? (library?.canBeRead() ? library : undefined);
  if (!type) return unknown('value type', id, 'Call registerValueType() for');
  asString(text, 'the text of a value');
  try {
    return type.read(text as string);
  } catch (cause) {
    throw new TypeError(`${describe(text)} is no value of the type ${describe(id)}.`, { cause });
  }
}

const DATE_TIME = /^((?:\d{4}|[+-]\d{6})-\d\d-\d\d)[T ](\d\d:\d\d:\d\d(?:\.\d{1,3}0*)?)(Z|[+-]\d\d:?\d\d)$/;

/** Any moment with an offset, as another JSON tool may respell ours. `Date` alone would read 30 February as March. */
function readDate(text: string): Date {
  const asWritten = new Date(text);
  if (asWritten.toJSON() === text) return asWritten;
  const [, day, time, offset] = DATE_TIME.exec(text) ?? [];
  const date = new Date(`${day}T${time}${offset?.replace(/(\d\d)(\d\d)/, '$1:$2')}`);
  const isReal = day && date.toJSON() && new Date(`${day}T00:00:00Z`).toJSON()?.startsWith(day);
  return isReal ? date : expected(`a date like 2020-01-31T23:59:59.000Z, not ${describe(text)}`);
}

/** Reads values. Each object is first made empty and then filled from a queue, so nothing recurses. */
export class ValueReader {
  /** For each record, whether some value refers to it. */
  readonly heldNodes: boolean[];
  private shared: Map<Json, unknown> | undefined = undefined;
  private readonly tasks: (() => void)[] = [];
  private readonly toFreeze: unknown[] = [];
  private readonly links: Link[] = [];
  private readonly schemas = new NestedSchemas();
  private initialMembers: Map<unknown, Map<Step, unknown> | undefined> | undefined = undefined;

  constructor(
    private readonly nodes: readonly object[],
    private readonly objects: readonly Json[],
    private readonly options: ReadOptions,
  ) {
    this.heldNodes = nodes.map(() => false);
  }

  /** The whole value. */
  read(json: Json): unknown {
    const value = this.start(json);
    if (this.tasks.length === 0 && this.toFreeze.length === 0) return value;
    for (const task of this.tasks) task();
    this.tasks.length = 0;
    while (this.toFreeze.length > 0) Object.freeze(this.toFreeze.pop());
    return value;
  }

  readMarkers(ids: Json | undefined): Interface[] {
    return asStrings(ids ?? [], 'provides').map((id) => this.markerOf(id));
  }

  /** Call it once the nodes have their places, which a link takes note of. */
  settleLinks(): void {
    for (const link of this.links) {
      aim(link, ILocation.providedBy(link.target) ? link.target : expected('each link to lead to a location'));
    }
  }

  private markerOf(id: string): Interface {
    return markers.get(id) ?? this.schemas.withId(id) ?? unknown('interface', id, 'Call registerMarker() for');
  }

  private start(json: Json): unknown {
    // `JSON.parse` reads 1e999 as Infinity, which is not what the text says.
    if (typeof json === 'number' && !Number.isFinite(json)) expected('a number that a double can hold');
    if (!isObject(json)) return json;
    if (Array.isArray(json)) return this.make('array', json);
    const { provides, frozen } = json;
    const keys = Object.keys(json);
    const isBare = provides === undefined && frozen === undefined;
    const tags = isBare ? keys : keys.filter((key) => key !== 'provides' && key !== 'frozen');
    if (tags.length !== 1) expected('an object that stands for a value to have exactly one tag');
    const tag = tags[0]!;
    if (isBare) return this.find(tag, json[tag]!);

    const object = this.make(tag, json[tag]!);
    alsoProvides(object, ...this.readMarkers(provides));
    if (frozen === true) this.toFreeze.push(object);
    else if (frozen !== undefined) expected('frozen to be true');
    return object;
  }

  /** The tags that stand for something that exists elsewhere, or is no object. */
  private find(tag: string, json: Json): unknown {
    if (this.options.format === 1 && FORMAT_2_TAGS.has(tag)) expected(`no tag ${describe(tag)} in format 1`);
    switch (tag) {
      case 'node': {
        const node = itemAt(this.nodes, json, 'a node');
        this.heldNodes[json as number] = true;
        return node;
      }
      case 'ref': {
        const entry = itemAt(this.objects, json, 'a ref');
        if (!isObject(entry) || 'ref' in entry) expected('each of the objects to be an object, and no ref');
        this.shared ??= new Map();
        if (!this.shared.has(entry)) this.shared.set(entry, this.start(entry));
        return this.shared.get(entry);
      }
      case 'special':
        return SPECIALS.has(json) ? SPECIALS.get(json) : expected(`no special value ${describe(json)}`);
      case 'bigint':
        return /^-?\d+$/.test(asString(json, 'a bigint')) ? BigInt(json as string) : expected('a bigint to be digits');
      case 'interface':
        return this.markerOf(asString(json, 'an interface'));
      case 'class':
        return typeOf(json).Class;
      case 'value':
        return readValueType(json);
      case 'link':
        return this.readLink(json);
      case 'initial':
        return this.readInitial(json);
      case 'outer':
        return itemAt(this.options.outer ?? expected('the tag "outer" in an annotation only'), json, 'an outer value');
    }
    return this.make(tag, json);
  }

  private readLink(json: Json): Link {
    const { targets } = this.options;
    if (json === null) return new Link(null);
    if (typeof json === 'string' && targets) return new StoredLink(json, targets);
    const target = itemAt(this.nodes, json, 'a link');
    // The record's markers are not declared yet, and may be what makes it a location.
    const link = Object.assign(new Link(null), { target });
    this.links.push(link);
    return link;
  }

  /** The code that the constructor put at a place in a field, or `undefined` if the class has none there now. */
  private readInitial(json: Json): unknown {
    const [index, field, ...steps] = asArray<Step>(json, 'an initial value');
    let value = ownValue(itemAt(this.nodes, index, 'the record of an initial value'), asString(field, 'its field'));
    this.initialMembers ??= new Map();
    for (const step of steps) value = getOrCreate(this.initialMembers, value, () => membersOf(value))?.get(step);
    return value;
  }

  private make(tag: string, json: Json): object {
    const filled = <T>(object: T, fill: (object: T) => void): T => (this.tasks.push(() => fill(object)), object);
    switch (tag) {
      case 'array':
        return filled<unknown[]>([], (array) => asArray(json, tag).forEach((item) => array.push(this.start(item))));
      case 'object':
      case 'dictionary':
        return filled<object>(tag === 'object' ? {} : Object.create(null), (object) => {
          const members = asObject(json, tag);
          for (const key of Object.keys(members)) setOwn(object, key, this.start(members[key]!));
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
