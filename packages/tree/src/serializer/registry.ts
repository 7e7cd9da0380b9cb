import { InvalidArgumentError, type Class, type Interface } from '@adaptree/interface';
import { badArgument, checkArray, checkClass, checkInterface } from '@adaptree/interface/internal';
import { checkObject, checkString, describe } from '@adaptree/interface/internal';

/** What `registerNodeType` takes. */
export interface NodeTypeOptions<T = object> {
  /** Makes an instance to be filled, for a class whose constructor cannot do without arguments. */
  create?: () => T;
  /** Fields that are not stored, such as caches. They come back as the constructor sets them. */
  transient?: readonly string[];
}

/** How the values of a class are written as text, and read back the same. */
export interface ValueTypeOptions<T> {
  /** The text for a value. */
  write(value: T): string;
  /** The value for such a text. */
  read(text: string): T;
}

interface Registered {
  readonly id: string;
  readonly Class: Class;
}

export type NodeType = Registered & { create(): object; readonly transient: ReadonlySet<string> };
export type ValueType = Registered & ValueTypeOptions<unknown>;

/** Classes by id and by prototype. A class may have further ids, which are read but not written. */
class Types<T extends Registered> {
  readonly byId = new Map<string, T>();
  readonly byPrototype = new Map<unknown, T>();

  add(type: T, caller: string): void {
    const { id, Class } = type;
    if (!checkString(id, `${caller}: the id`)) throw badArgument(`${caller}: the id`, 'non-empty', id);
    checkClass(Class, `${caller}: the class`);
    const owner = this.byId.get(id)?.Class ?? Class;
    if (owner !== Class) {
      throw new InvalidArgumentError(
        `${caller}: the id ${describe(id)} is taken by another class, ${describe(owner)}.`,
      );
    }
    this.byId.set(id, type);
    if ((this.byPrototype.get(Class.prototype)?.id ?? id) === id) this.byPrototype.set(Class.prototype, type);
  }
}

export const nodeTypes = new Types<NodeType>();
export const valueTypes = new Types<ValueType>();
export const markers = new Map<string, Interface>();

/**
 * Lets `serialize` store the instances of a class, with their own fields, and `deserialize` build them.
 * The class need not be a node. Subclasses are registered by themselves. A second id for a class is only read.
 */
export function registerNodeType<T extends object>(
  id: string,
  Class: Class<T>,
  options: NodeTypeOptions<NoInfer<T>> = {},
): void {
  checkObject(options, 'registerNodeType: the options');
  const { create = () => new (Class as unknown as new () => T)(), transient = [] } = options;
  checkClass(create, 'registerNodeType: create');
  const skipped = new Set(checkArray(transient, 'registerNodeType: transient'));
  nodeTypes.add({ id, Class, create, transient: skipped }, 'registerNodeType');
}

/** Lets `serialize` store the immutable values of a class, such as a decimal or a Temporal date, as text. */
export function registerValueType<T extends object>(
  id: string,
  Class: Class<T>,
  options: ValueTypeOptions<NoInfer<T>>,
): void {
  const { write, read } = checkObject(options, 'registerValueType: the options') as ValueTypeOptions<unknown>;
  checkClass(write, 'registerValueType: write');
  checkClass(read, 'registerValueType: read');
  valueTypes.add({ id, Class, write, read }, 'registerValueType');
}

/** Lets `serialize` store, by its id, that an object directly provides an interface, and `deserialize` declare it. */
export function registerMarker(iface: Interface): void {
  checkInterface(iface, 'registerMarker: the interface');
  if ((markers.get(iface.id) ?? iface) !== iface) {
    throw new InvalidArgumentError(`registerMarker: the id ${describe(iface.id)} is taken by another interface.`);
  }
  markers.set(iface.id, iface);
}
