import { directlyProvidedBy, isInterface, type Interface } from '@adaptree/interface';
import { describe, foreignCopyHint } from '@adaptree/interface/internal';
import { isProxy } from '@adaptree/location';
import { Link } from '../../links/link.js';
import { StoredLink } from '../../links/stored-link.js';
import { messageOf } from '../errors.js';
import { isItsOwnJson, toBase64, type Json, type JsonObject } from '../format.js';
import { everRegisteredMarkers, nodeTypes, valueTypes, type NodeType } from '../registry.js';
import { builtInName } from '../types/built-ins.js';
import { libraryTypeOf, registeredTwinOf } from '../types/library-values.js';
import { stepsOf, type Path } from './code.js';
import type { Run } from './run.js';
import { refusal, type Way } from './way.js';

/** Where in the output a value goes, and how it was reached. */
export interface Spot {
  readonly holder: Json[] | JsonObject;
  readonly key: string | number;
  readonly from: Way;
  readonly step: unknown;
}

interface Task {
  readonly object: object;
  readonly spot: Spot;
  readonly depth: number;
}

/** What values need of the graph that they are in. */
export interface ValueHost {
  /** The index and the type of the record that is being written. */
  readonly currentIndex: number;
  readonly currentType: NodeType | undefined;
  referTo(node: object, spot: Spot): void;
  addLink(link: Link, spot: Spot): void;
  /** What stands for an object that belongs to the graph around this one, if it does. */
  borrow(object: object, spot: Spot): Json | undefined;
}

/** Deeper values go into the table, so that no JSON library has to recurse far. */
const MOST_DEPTH = 24;
/** Listing a typed array's keys lists every index, so only short ones are searched for further properties. */
const MOST_INDEXES_LISTED = 65_536;

export function put({ holder, key }: Spot, json: Json): void {
  (holder as JsonObject)[key] = json;
}

/** Writes values from a queue. An object that is reached twice moves into the table `objects`. */
export class ValueWriter {
  readonly objects: Json[] = [];
  /** Where the constructor of the current record puts the code that stands among its data. */
  readonly codePlaces = new Map<unknown, Path>();
  /** Whether a program must have registered something to read these values. */
  needsRegistrations = false;
  private readonly tasks: Task[] = [];
  /** The spot of each object that has been written, or else its index in the table. */
  private readonly written = new Map<object, Spot | number>();

  constructor(
    private readonly run: Run,
    private readonly host: ValueHost,
  ) {}

  has(object: object): boolean {
    return this.written.has(object);
  }

  /** The value is whole after `flush`. */
  add(value: unknown, spot: Spot, depth = 0): void {
    const place = this.codePlaces.size > 0 ? this.codePlaces.get(value) : undefined;
    if (place) {
      this.run.format = 2;
      return put(spot, { initial: [this.host.currentIndex, ...stepsOf(place)] });
    }
    if (typeof value !== 'object' || value === null) return put(spot, this.writeSimple(value, spot));
    // Put at once, so that keys keep their order.
    put(spot, null);
    if (isProxy(value)) throw refusal(spot, 'it is a LocationProxy. Store getProxiedObject() of it.');
    const hasRecord = nodeTypes.byPrototype.has(Object.getPrototypeOf(value)) && !(value instanceof Link);
    if (hasRecord) this.host.referTo(value, spot);
    else this.tasks.push({ object: value, spot, depth });
  }

  flush(): void {
    if (this.tasks.length > 0) {
      for (const task of this.tasks) this.writeObject(task);
      this.tasks.length = 0;
    }
    if (this.codePlaces.size > 0) this.codePlaces.clear();
  }

  markerId(iface: Interface, way: Way): string {
    this.needsRegistrations = true;
    if (everRegisteredMarkers.has(iface)) return iface.id;
    if (!this.isNestedSchema(iface)) {
      throw refusal(way, `the interface ${iface.id} is not known. Call registerMarker(${iface.name}).`);
    }
    this.run.format = 2;
    return iface.id;
  }

  private isNestedSchema(iface: Interface): boolean {
    const { schemas } = this.run;
    const namesake = schemas.withId(iface.id);
    if (namesake === iface) return true;
    // An object from before its class was replaced.
    const type = this.host.currentType;
    const wasReplaced = type !== undefined && nodeTypes.byId.get(type.id)!.Class !== type.Class;
    return namesake !== undefined && wasReplaced && schemas.of(type.Class).has(iface);
  }

  private writeSimple(value: unknown, way: Way): Json {
    if (isItsOwnJson(value)) return value;
    if (Object.is(value, -0)) return { special: '-0' };
    if (typeof value === 'number' || value === undefined) return { special: String(value) };
    if (typeof value === 'bigint') return { bigint: String(value) };
    if (isInterface(value)) return { interface: this.markerId(value, way) };
    const type = typeof value === 'function' ? nodeTypes.byPrototype.get(value.prototype) : undefined;
    if (!type) {
      const advice = 'Set it in the class, or list its field as transient in registerNodeType().';
      throw refusal(way, `it is a ${typeof value}. ${advice}`);
    }
    this.needsRegistrations = true;
    return { class: type.id };
  }

  private writeObject({ object, spot, depth }: Task): void {
    if (object instanceof Link) return this.host.addLink(checkIsBare(object, spot), spot);
    const text = this.writeAsText(object, Object.getPrototypeOf(object), spot);
    if (text) return put(spot, text);

    if (!this.written.has(object)) {
      const borrowed = this.host.borrow(object, spot);
      if (borrowed) return put(spot, borrowed);
      const isTooDeep = depth >= MOST_DEPTH;
      this.written.set(object, spot);
      put(spot, this.writeBuiltIn(object, spot, isTooDeep ? 1 : depth + 1));
      if (!isTooDeep) return;
    }
    put(spot, { ref: this.moveToTable(object) });
  }

  private moveToTable(object: object): number {
    const first = this.written.get(object)!;
    if (typeof first === 'number') return first;
    const index = this.objects.push((first.holder as JsonObject)[first.key]!) - 1;
    put(first, { ref: index });
    this.written.set(object, index);
    return index;
  }

  /** The JSON for an object of a value type, and `undefined` for any other. */
  private writeAsText(object: object, prototype: object | null, way: Way): Json | undefined {
    if (prototype === null) return undefined;
    const own = valueTypes.byPrototype.get(prototype);
    const library = own || Array.isArray(object) ? undefined : libraryTypeOf(prototype);
    const type = own ?? (library && registeredTwinOf(library)) ?? library;
    if (!type) return undefined;
    if (type !== library) this.needsRegistrations = true;
    else if (library.canBeRead()) this.run.format = 2;
    else throw refusal(way, `this bundle has no field for ${describe(object)} to read it. Call registerValueType().`);

    let text: unknown;
    try {
      text = type.write(object);
    } catch (cause) {
      throw refusal(way, `its value type failed: ${messageOf(cause)}`, { cause });
    }
    if (typeof text === 'string') return { value: [type.id, text] };
    throw refusal(way, `its value type must write a string, but wrote ${describe(text)}.`);
  }

  private writeBuiltIn(object: object, way: Way, depth: number): Json {
    const json = this.contentsOf(object, way, depth);
    const provides = directlyProvidedBy(object).map((iface) => this.markerId(iface, way));
    if (provides.length > 0) json.provides = provides;
    if (!Object.isExtensible(object)) {
      if (!Object.isFrozen(object)) throw refusal(way, 'it is sealed or not extensible, but not frozen.');
      json.frozen = true;
    }
    return json.array && Object.keys(json).length === 1 ? json.array : json;
  }

  private writeList(values: Iterable<unknown>, from: Way, depth: number): Json[] {
    const holder: Json[] = [];
    for (const value of values) this.add(value, { holder, key: holder.length, from, step: holder.length }, depth);
    return holder;
  }

  private contentsOf(object: object, way: Way, depth: number): JsonObject {
    const kind = builtInName(object);
    const leaf = (json: JsonObject, ownKeys = 0): JsonObject => {
      if (ownKeys > MOST_INDEXES_LISTED || Reflect.ownKeys(object).length === ownKeys) return json;
      throw refusal(way, `it is a ${kind} with properties of its own.`);
    };
    switch (kind) {
      case 'Object':
      case 'null': {
        const holder: JsonObject = Object.create(null);
        for (const [key, value] of dataOf(object, way)) this.add(value, { holder, key, from: way, step: key }, depth);
        return kind === 'null' ? { dictionary: holder } : { object: holder };
      }
      case 'Array': {
        const entries = dataOf(object, way);
        const { length } = object as unknown[];
        if (entries.length !== length || entries.some(([key], index) => key !== String(index))) {
          throw refusal(way, 'it is an array with holes or with properties of its own.');
        }
        return { array: this.writeList(object as unknown[], way, depth) };
      }
      case 'Map': {
        const entries = [...(object as Map<unknown, unknown>)];
        return leaf({ map: entries.map((pair) => this.writeList(pair, { from: way, step: pair[0] }, depth)) });
      }
      case 'Set':
        return leaf({ set: this.writeList(object as Set<unknown>, way, depth) });
      case 'Date':
        return leaf({ date: (object as Date).toJSON() });
      case 'RegExp':
        return leaf({ regexp: [(object as RegExp).source, (object as RegExp).flags] }, 1);
      case 'URL':
        // Not `leaf`, as some runtimes keep a URL's state under symbols.
        if (Object.keys(object).length > 0) throw refusal(way, 'it is a URL with properties of its own.');
        return { url: (object as URL).href };
      case 'Uint8Array':
        return leaf({ bytes: toBase64(object as Uint8Array) }, (object as Uint8Array).length);
      case 'Buffer':
        return leaf({ buffer: toBase64(object as Uint8Array) }, (object as Uint8Array).length);
    }
    throw unknownClass(object, way);
  }
}

/** A file holds nothing of a link but its target. */
function checkIsBare(link: Link, way: Way): Link {
  const isOurs = Object.getPrototypeOf(link) === Link.prototype || link instanceof StoredLink;
  if (isOurs && Object.keys(link).every((key) => key === 'target')) return link;
  const advice = 'Keep further data beside a plain link, as in { to: new Link(node), label }.';
  throw refusal(way, `it is a link of a subclass, or with properties of its own. ${advice}`);
}

export function unknownClass(object: object, way: Way): Error {
  const advice = 'Call registerNodeType() for a node or a class with fields, or registerValueType() for a value.';
  return refusal(way, `the class of ${describe(object)} is not known. ${advice}${foreignCopyHint(object)}`);
}

function dataOf(object: object, way: Way): [string, unknown][] {
  const keys = Reflect.ownKeys(object).filter((key) => key !== 'length' || !Array.isArray(object));
  return keys.map((key) => {
    const property = Object.getOwnPropertyDescriptor(object, key)!;
    if (typeof key === 'string' && 'value' in property && property.enumerable) return [key, property.value];
    throw refusal({ from: way, step: key }, 'it is an accessor, hidden, or keyed by a symbol.');
  });
}
