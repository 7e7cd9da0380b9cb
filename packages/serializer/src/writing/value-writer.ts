import { directlyProvidedBy, isInterface, type Interface } from '@adaptree/interface';
import { describe, foreignCopyHint } from '@adaptree/interface/internal';
import { isProxy } from '@adaptree/location';
import { Link } from '@adaptree/tree';
import { StoredLink } from '@adaptree/tree/internal';
import { stepsOf, type Code, type FieldPath } from '../codecs/code.js';
import { messageOf, UnknownValueError } from '../errors.js';
import { isItsOwnJson, setOwn, toBase64, type Json, type JsonObject, type Pairs } from '../format.js';
import { everRegisteredMarkers, nodeTypes, valueTypes, type NodeType } from '../registry.js';
import { builtInName } from '../types/built-ins.js';
import { libraryTypeOf, registeredTypeFor } from '../types/library-values.js';
import type { Run } from './run.js';
import { formatPath, refusal, type Path } from '../path.js';

/** Where in the output a value goes, and how it was reached. */
export interface Position {
  readonly container: Json[] | JsonObject;
  readonly key: string | number;
  readonly from: Path;
  readonly step: unknown;
}

interface Task {
  readonly object: object;
  readonly position: Position;
  readonly depth: number;
}

/** What values need of the graph that they are in. */
export interface ValueHost {
  /** The index and the type of the record that is being written. */
  readonly currentIndex: number;
  readonly currentType: NodeType | undefined;
  referTo(node: object, position: Position): void;
  addLink(link: Link, position: Position): void;
  /** What stands for an object that belongs to the graph around this one, if it does. */
  borrow(object: object, position: Position): Json | undefined;
}

/** Deeper values go into the table, so that no JSON library has to recurse far. */
const MOST_DEPTH = 24;
/** Listing a typed array's keys lists every index, so only short ones are searched for further properties. */
const MOST_INDEXES_LISTED = 65_536;

export function put({ container, key }: Position, json: Json): void {
  (container as JsonObject)[key] = json;
}

/** Writes values from a queue. An object that is reached twice moves into the table `objects`. */
export class ValueWriter {
  readonly objects: Json[] = [];
  /** Where the constructor of the current record puts the code that stands among its data. */
  private codePlaces: Map<unknown, FieldPath> | undefined = undefined;
  /** Whether a program must have registered something to read these values. */
  needsRegistrations = false;
  private readonly tasks: Task[] = [];
  /** The position of each object that has been written, or else its index in the table. */
  private written: Map<object, Position | number> | undefined = undefined;

  constructor(
    private readonly run: Run,
    private readonly host: ValueHost,
  ) {}

  has(object: object): boolean {
    return this.written?.has(object) === true;
  }

  noteCode({ places }: Code): void {
    for (const [code, path] of places) (this.codePlaces ??= new Map()).set(code, path);
  }

  /** A JSON object with these keys. Its values are whole after `flush`. */
  writeMembers(members: Pairs, from: Path, depth = 0): JsonObject {
    const container: JsonObject = {};
    for (const [key, value] of members) {
      const isPlain = isItsOwnJson(value);
      setOwn(container, key, isPlain ? value : null);
      if (!isPlain) this.add(value, { container, key, from, step: key }, depth);
    }
    return container;
  }

  /** The value is whole after `flush`. */
  add(value: unknown, position: Position, depth = 0): void {
    const place = this.codePlaces?.get(value);
    if (place) {
      this.run.format = 2;
      return put(position, { initial: [this.host.currentIndex, ...stepsOf(place)] });
    }
    if (typeof value !== 'object' || value === null) return put(position, this.writeSimple(value, position));
    // Put at once, so that keys keep their order.
    put(position, null);
    if (isProxy(value)) throw refusal(position, 'it is a LocationProxy. Store getProxiedObject() of it.');
    const hasRecord = nodeTypes.byPrototype.has(Object.getPrototypeOf(value)) && !(value instanceof Link);
    if (hasRecord) this.host.referTo(value, position);
    else this.tasks.push({ object: value, position, depth });
  }

  flush(): void {
    if (this.tasks.length > 0) {
      for (const task of this.tasks) this.writeObject(task);
      this.tasks.length = 0;
    }
    this.codePlaces = undefined;
  }

  markerId(iface: Interface, path: Path): string {
    this.needsRegistrations = true;
    if (everRegisteredMarkers.has(iface)) return iface.id;
    if (!this.isNestedSchema(iface)) {
      throw refusal(path, `the interface ${iface.id} is not known. Call registerMarker(${iface.name}).`);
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

  private writeSimple(value: unknown, path: Path): Json {
    if (isItsOwnJson(value)) return value;
    if (Object.is(value, -0)) return { special: '-0' };
    if (typeof value === 'number' || value === undefined) return { special: String(value) };
    if (typeof value === 'bigint') return { bigint: String(value) };
    if (isInterface(value)) return { interface: this.markerId(value, path) };
    const type = typeof value === 'function' ? nodeTypes.byPrototype.get(value.prototype) : undefined;
    if (!type) {
      const advice = 'Set it in the class, or list its field as transient in registerNodeType().';
      throw new UnknownValueError(formatPath(path), `it is a ${typeof value}. ${advice}`);
    }
    this.needsRegistrations = true;
    return { class: type.id };
  }

  private writeObject({ object, position, depth }: Task): void {
    if (object instanceof Link) return this.host.addLink(checkIsBare(object, position), position);
    const text = this.writeAsText(object, Object.getPrototypeOf(object), position);
    if (text) return put(position, text);

    if (!this.has(object)) {
      const borrowed = this.host.borrow(object, position);
      if (borrowed) return put(position, borrowed);
      const isTooDeep = depth >= MOST_DEPTH;
      (this.written ??= new Map()).set(object, position);
      put(position, this.writeBuiltIn(object, position, isTooDeep ? 1 : depth + 1));
      if (!isTooDeep) return;
    }
    put(position, { ref: this.moveToTable(object) });
  }

  private moveToTable(object: object): number {
    const first = this.written!.get(object)!;
    if (typeof first === 'number') return first;
    const index = this.objects.push((first.container as JsonObject)[first.key]!) - 1;
    put(first, { ref: index });
    this.written!.set(object, index);
    return index;
  }

  /** The JSON for an object of a value type, and `undefined` for any other. */
  private writeAsText(object: object, prototype: object | null, path: Path): Json | undefined {
    if (prototype === null) return undefined;
    const own = valueTypes.byPrototype.get(prototype);
    const library = own || Array.isArray(object) ? undefined : libraryTypeOf(prototype);
    const type = own ?? (library && registeredTypeFor(library)) ?? library;
    if (!type) return undefined;
    if (type !== library) this.needsRegistrations = true;
    else if (library.canBeRead()) this.run.format = 2;
    else throw refusal(path, `this bundle has no field for ${describe(object)} to read it. Call registerValueType().`);

    let text: unknown;
    try {
      text = type.write(object);
    } catch (cause) {
      throw refusal(path, `its value type failed: ${messageOf(cause)}`, { cause });
    }
    if (typeof text === 'string') return { value: [type.id, text] };
    throw refusal(path, `its value type must write a string, but wrote ${describe(text)}.`);
  }

  private writeBuiltIn(object: object, path: Path, depth: number): Json {
    const json = this.contentsOf(object, path, depth);
    const markers = directlyProvidedBy(object);
    if (markers.length > 0) json.provides = markers.map((iface) => this.markerId(iface, path));
    if (!Object.isExtensible(object)) {
      if (!Object.isFrozen(object)) throw refusal(path, 'it is sealed or not extensible, but not frozen.');
      json.frozen = true;
    }
    return json.array && !json.provides && !json.frozen ? json.array : json;
  }

  private writeList(values: Iterable<unknown>, from: Path, depth: number): Json[] {
    const container: Json[] = [];
    for (const value of values) {
      const key = container.length;
      if (isItsOwnJson(value)) container.push(value);
      else this.add(value, { container, key, from, step: key }, depth);
    }
    return container;
  }

  private contentsOf(object: object, path: Path, depth: number): JsonObject {
    const kind = builtInName(object);
    const leaf = (json: JsonObject, ownKeys = 0): JsonObject => {
      if (ownKeys > MOST_INDEXES_LISTED || Reflect.ownKeys(object).length === ownKeys) return json;
      throw refusal(path, `it is a ${kind} with properties of its own.`);
    };
    switch (kind) {
      case 'Object':
      case 'null': {
        const members = this.writeMembers(dataOf(object, path), path, depth);
        return kind === 'null' ? { dictionary: members } : { object: members };
      }
      case 'Array': {
        checkIsPlainArray(object as unknown[], path);
        return { array: this.writeList(object as unknown[], path, depth) };
      }
      case 'Map': {
        const entries = [...(object as Map<unknown, unknown>)];
        return leaf({ map: entries.map((pair) => this.writeList(pair, { from: path, step: pair[0] }, depth)) });
      }
      case 'Set':
        return leaf({ set: this.writeList(object as Set<unknown>, path, depth) });
      case 'Date':
        return leaf({ date: (object as Date).toJSON() });
      case 'RegExp':
        return leaf({ regexp: [(object as RegExp).source, (object as RegExp).flags] }, 1);
      case 'URL':
        // Not `leaf`, as some runtimes keep a URL's state under symbols.
        if (Object.keys(object).length > 0) throw refusal(path, 'it is a URL with properties of its own.');
        return { url: (object as URL).href };
      case 'Uint8Array':
        return leaf({ bytes: toBase64(object as Uint8Array) }, (object as Uint8Array).length);
      case 'Buffer':
        return leaf({ buffer: toBase64(object as Uint8Array) }, (object as Uint8Array).length);
    }
    throw unknownClass(object, path);
  }
}

/** A file holds nothing of a link but its target. */
function checkIsBare(link: Link, path: Path): Link {
  const isOurs = Object.getPrototypeOf(link) === Link.prototype || link instanceof StoredLink;
  if (isOurs && Object.keys(link).every((key) => key === 'target')) return link;
  const advice = 'Keep further data beside a plain link, as in { to: new Link(node), label }.';
  throw refusal(path, `it is a link of a subclass, or with properties of its own. ${advice}`);
}

export function unknownClass(object: object, path: Path): Error {
  const advice = 'Call registerNodeType() for a node or a class with fields, or registerValueType() for a value.';
  const reason = `the class of ${describe(object)} is not known. ${advice}${foreignCopyHint(object)}`;
  return new UnknownValueError(formatPath(path), reason);
}

function dataAt(object: object, key: string | symbol | number, path: Path): unknown {
  const property = Object.getOwnPropertyDescriptor(object, key)!;
  if (typeof key !== 'symbol' && 'value' in property && property.enumerable) return property.value;
  const step = typeof key === 'number' ? String(key) : key;
  throw refusal({ from: path, step }, 'it is an accessor, hidden, or keyed by a symbol.');
}

function dataOf(object: object, path: Path): Pairs {
  // Where nothing is hidden, listing names and symbols apart is far faster than `ownKeys`.
  const members: Pairs = Object.getOwnPropertyNames(object).map((key) => [key, dataAt(object, key, path)]);
  for (const key of Object.getOwnPropertySymbols(object)) dataAt(object, key, path);
  return members;
}

function checkIsPlainArray(array: unknown[], path: Path): void {
  const keys = Reflect.ownKeys(array);
  // Indexes are listed first, then the length, and then all else.
  if (keys.length === array.length + 1 && keys[array.length] === 'length') {
    for (let index = 0; index < array.length; index++) dataAt(array, index, path);
    return;
  }
  for (const key of keys) if (key !== 'length') dataAt(array, key, path);
  throw refusal(path, 'it is an array with holes or with properties of its own.');
}
