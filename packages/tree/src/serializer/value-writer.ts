import { directlyProvidedBy, isInterface, type Interface } from '@adaptree/interface';
import { describe, isGlobal, isNative, isObject, ownerOf } from '@adaptree/interface/internal';
import { isProxy } from '@adaptree/location';
import { messageOf } from './errors.js';
import { toBase64, type Json, type JsonObject } from './format.js';
import { markers, nodeTypes, valueTypes } from './registry.js';
import { refusal, type Way } from './way.js';

/** Where in the output a value goes. */
export interface Spot {
  readonly holder: Json[] | JsonObject;
  readonly key: string | number;
}

interface Task extends Spot {
  readonly value: unknown;
  readonly way: Way;
  readonly depth: number;
}

/** Deeper values go into the table, so that no JSON library has to recurse far. */
const MOST_DEPTH = 24;
/** Listing a typed array's keys lists every index, so only short ones are searched for further properties. */
const MOST_INDEXES_LISTED = 65_536;

export function put({ holder, key }: Spot, json: Json): void {
  (holder as JsonObject)[key] = json;
}

export function markerId(iface: Interface, way: Way): string {
  if (markers.get(iface.id) === iface) return iface.id;
  throw refusal(way, `the interface ${iface.id} is not known. Call registerMarker(${iface.name}).`);
}

/** The name of the runtime's class that an object is directly of, which is the same in every realm. */
export function builtInName(object: object): string | undefined {
  const prototype: object | null = Object.getPrototypeOf(object);
  if (prototype === null) return 'null';
  const owner = ownerOf(prototype);
  return owner && owner.prototype === prototype && (isNative(owner) || isGlobal(owner)) ? owner.name : undefined;
}

/** Writes values from a queue. An object that is reached twice moves into the table `objects`. */
export class ValueWriter {
  readonly objects: Json[] = [];
  private readonly tasks: Task[] = [];
  /** The spot of each object that has been written, or else its index in the table. */
  private readonly written = new Map<object, Spot | number>();
  private readonly builtInNames = new Map<unknown, string | undefined>();

  /** `writeRecord` takes the instances of registered classes. */
  constructor(private readonly writeRecord: (object: object, spot: Spot, way: Way) => void) {}

  add(holder: Spot['holder'], key: Spot['key'], value: unknown, way: Way, depth = 0): void {
    // Put at once, so that keys keep their order.
    put({ holder, key }, null);
    this.tasks.push({ holder, key, value, way, depth });
  }

  flush(): void {
    for (const task of this.tasks) {
      const { value, way } = task;
      if (typeof value === 'object' && value !== null) this.writeObject(value, task);
      else put(task, writeSimple(value, way));
    }
    this.tasks.length = 0;
  }

  private writeObject(object: object, task: Task): void {
    if (isProxy(object)) throw refusal(task.way, 'it is a LocationProxy. Store getProxiedObject() of it.');
    const prototype: unknown = Object.getPrototypeOf(object);
    if (nodeTypes.byPrototype.has(prototype)) return this.writeRecord(object, task, task.way);
    const valueType = valueTypes.byPrototype.get(prototype);
    if (valueType) return put(task, { value: [valueType.id, writeAsText(() => valueType.write(object), task.way)] });

    if (!this.written.has(object)) {
      const isTooDeep = task.depth >= MOST_DEPTH;
      put(task, this.writeBuiltIn(object, task.way, isTooDeep ? 1 : task.depth + 1));
      this.written.set(object, task);
      if (!isTooDeep) return;
    }
    let place = this.written.get(object)!;
    if (typeof place !== 'number') {
      const first = place;
      place = this.objects.push((first.holder as JsonObject)[first.key]!) - 1;
      put(first, { ref: place });
      this.written.set(object, place);
    }
    put(task, { ref: place });
  }

  private writeBuiltIn(object: object, way: Way, depth: number): Json {
    const prototype: unknown = Object.getPrototypeOf(object);
    if (!this.builtInNames.has(prototype)) this.builtInNames.set(prototype, builtInName(object));
    const json = this.contentsOf(object, this.builtInNames.get(prototype), way, depth);
    const provides = directlyProvidedBy(object).map((iface) => markerId(iface, way));
    if (provides.length > 0) json.provides = provides;
    if (!Object.isExtensible(object)) {
      if (!Object.isFrozen(object)) throw refusal(way, 'it is sealed or not extensible, but not frozen.');
      json.frozen = true;
    }
    return json.array && Object.keys(json).length === 1 ? json.array : json;
  }

  private contentsOf(object: object, kind: string | undefined, way: Way, depth: number): JsonObject {
    const list = (values: Iterable<unknown>, from = way): Json[] => {
      const items: Json[] = [];
      for (const value of values) this.add(items, items.length, value, { from, step: items.length }, depth);
      return items;
    };
    const leaf = (json: JsonObject, ownKeys = 0): JsonObject => {
      if (ownKeys > MOST_INDEXES_LISTED || Reflect.ownKeys(object).length === ownKeys) return json;
      throw refusal(way, `it is a ${kind} with properties of its own.`);
    };
    switch (kind) {
      case 'Object':
      case 'null': {
        const members: JsonObject = Object.create(null);
        for (const [key, value] of dataOf(object, way)) this.add(members, key, value, { from: way, step: key }, depth);
        return kind === 'null' ? { dictionary: members } : { object: members };
      }
      case 'Array': {
        const entries = dataOf(object, way);
        const { length } = object as unknown[];
        if (entries.length !== length || entries.some(([key], index) => key !== String(index))) {
          throw refusal(way, 'it is an array with holes or with properties of its own.');
        }
        return { array: list(object as unknown[]) };
      }
      case 'Map':
        return leaf({
          map: Array.from(object as Map<unknown, unknown>, (pair) => list(pair, { from: way, step: pair[0] })),
        });
      case 'Set':
        return leaf({ set: list(object as Set<unknown>) });
      case 'Date':
        return leaf({ date: (object as Date).toJSON() });
      case 'RegExp':
        return leaf({ regexp: [(object as RegExp).source, (object as RegExp).flags] }, 1);
      case 'URL':
        return { url: (object as URL).href };
      case 'Uint8Array':
        return leaf({ bytes: toBase64(object as Uint8Array) }, (object as Uint8Array).length);
      case 'Buffer':
        return leaf({ buffer: toBase64(object as Uint8Array) }, (object as Uint8Array).length);
    }
    const advice = 'Call registerNodeType() for a node or a class with fields, or registerValueType() for a value.';
    throw refusal(way, `the class of ${describe(object)} is not known. ${advice}`);
  }
}

function dataOf(object: object, way: Way): [string, unknown][] {
  const keys = Reflect.ownKeys(object).filter((key) => key !== 'length' || !Array.isArray(object));
  return keys.map((key) => {
    const property = Object.getOwnPropertyDescriptor(object, key)!;
    if (typeof key === 'string' && 'value' in property && property.enumerable) return [key, property.value];
    throw refusal({ from: way, step: key }, 'it is an accessor, hidden, or keyed by a symbol.');
  });
}

function writeAsText(write: () => unknown, way: Way): string {
  let text: unknown;
  try {
    text = write();
  } catch (cause) {
    throw refusal(way, `its value type failed: ${messageOf(cause)}`, { cause });
  }
  if (typeof text === 'string') return text;
  throw refusal(way, `its value type must write a string, but wrote ${describe(text)}.`);
}

function writeSimple(value: unknown, way: Way): Json {
  if (Object.is(value, -0)) return { special: '-0' };
  if (value === undefined || (typeof value === 'number' && !Number.isFinite(value))) return { special: String(value) };
  if (typeof value === 'bigint') return { bigint: String(value) };
  if (isInterface(value)) return { interface: markerId(value, way) };
  if (!isObject(value) && typeof value !== 'symbol') return value as Json;
  const type = typeof value === 'function' ? nodeTypes.byPrototype.get(value.prototype) : undefined;
  if (type) return { class: type.id };
  throw refusal(
    way,
    `it is a ${typeof value}. Set it in the class, or list its field as transient in registerNodeType().`,
  );
}
