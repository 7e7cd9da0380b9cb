import { InvalidArgumentError, type Class, type Interface } from '@adaptree/interface';
import { badArgument, checkArray, checkFunction, checkInterface } from '@adaptree/interface/internal';
import { checkObject, checkString, describe, getOrCreate } from '@adaptree/interface/internal';

/** What a reloaded module passes when it registers something again. */
export interface ReplaceOption {
  /** Take the id from whatever has it. Objects from before the reload can still be saved. */
  replace?: boolean;
}

/** What `registerNodeType` takes. */
export interface NodeTypeOptions<T = object> extends ReplaceOption {
  /** Makes an instance to be filled, for a class whose constructor cannot do without arguments. */
  create?: () => T;
  /** Fields that are not stored, such as caches. They come back as the constructor sets them. */
  transient?: readonly string[];
  /** The version of the class's fields, from 1, which is the default. A record of a higher version is refused. */
  version?: number;
  /** Gets the stored fields and field properties of a record of an older version, and gives today's. */
  migrate?(fields: Record<string, unknown>, from: number): object;
}

/** How the values of a class are written as text, and read back the same. */
export interface ValueTypeOptions<T> extends ReplaceOption {
  /** The text for a value. */
  write(value: T): string;
  /** The value for such a text. */
  read(text: string): T;
}

interface Registered {
  readonly id: string;
  readonly Class: Class;
}

export interface NodeType extends Registered {
  create(): object;
  readonly transient: ReadonlySet<string>;
  readonly version: number;
  readonly migrate: NodeTypeOptions['migrate'];
  /** Whether its registration says anything of versions. */
  readonly isVersioned: boolean;
}

export type ValueType = Registered & ValueTypeOptions<unknown>;

const REPLACE = 'In a module that is reloaded, pass { replace: true }.';

/** Classes by id and by prototype. A class may have further ids, which are read but not written. */
class Types<T extends Registered> {
  readonly byId = new Map<string, T>();
  /** It keeps the classes that were replaced for as long as they have instances. */
  readonly byPrototype = new WeakMap<object, T>();

  add(type: T, replace: boolean | undefined, caller: string): void {
    const { id, Class } = type;
    if (!checkString(id, `${caller}: the id`)) throw badArgument(`${caller}: the id`, 'non-empty', id);
    checkFunction(Class, `${caller}: the class`);
    const prototype = checkObject(Class.prototype, `${caller}: the prototype of the class`);
    const owner = this.byId.get(id)?.Class ?? Class;
    if (owner !== Class) {
      const taken = `${caller}: the id ${describe(id)} is taken by another class, ${describe(owner)}.`;
      if (!replace) throw new InvalidArgumentError(`${taken} ${REPLACE}`);
      if (this.byPrototype.get(owner.prototype)?.id === id) this.handOverIds(owner, type);
    }
    this.byId.set(id, type);
    if ((this.byPrototype.get(prototype)?.id ?? id) === id) this.byPrototype.set(prototype, type);
  }

  private handOverIds(owner: Class, heir: T): void {
    for (const [id, { Class }] of this.byId) if (Class === owner) this.byId.set(id, { ...heir, id });
  }
}

export const nodeTypes = new Types<NodeType>();
export const valueTypes = new Types<ValueType>();
export const markers = new Map<string, Interface>();
/** Those that were replaced too. */
export const everRegisteredMarkers = new WeakSet<Interface>();
/** What `migratingBaseOf` has found since the last registration. */
let migratingBases = new WeakMap<NodeType, NodeType | null>();

/**
 * Lets `serialize` store the instances of a class, with their own fields, and `deserialize` build them.
 * The class need not be a node. Subclasses are registered by themselves. A second id for a class is only read.
 * @example
 * ```ts
 * import { deserialize, Node, registerNodeType, serialize } from 'adaptree/tree';
 *
 * class Page extends Node {
 *   title = 'Untitled';
 * }
 * registerNodeType('app.Page', Page);
 * deserialize(serialize(new Page()), null, { as: Page }).title; // => 'Untitled'
 * ```
 */
export function registerNodeType<T extends object>(
  id: string,
  Class: Class<T>,
  options: NodeTypeOptions<NoInfer<T>> = {},
): void {
  checkObject(options, 'registerNodeType: the options');
  const { create = () => new (Class as unknown as new () => T)(), version = 1, migrate, replace } = options;
  checkFunction(create, 'registerNodeType: create');
  if (migrate !== undefined) checkFunction(migrate, 'registerNodeType: migrate');
  if (!Number.isSafeInteger(version) || version < 1) {
    throw badArgument('registerNodeType: version', 'a whole number from 1', version);
  }
  const transient = new Set(checkArray(options.transient ?? [], 'registerNodeType: transient'));
  const isVersioned = options.version !== undefined || migrate !== undefined;
  nodeTypes.add({ id, Class, create, transient, version, migrate, isVersioned }, replace, 'registerNodeType');
  migratingBases = new WeakMap();
}

/** The nearest base class of a type that has a migration. */
export function migratingBaseOf(type: NodeType): NodeType | null {
  return getOrCreate(migratingBases, type, () => {
    for (let each = Object.getPrototypeOf(type.Class.prototype); each !== null; each = Object.getPrototypeOf(each)) {
      const base = nodeTypes.byPrototype.get(each);
      if (base?.migrate && base.version > 1) return base;
    }
    return null;
  });
}

/**
 * Lets `serialize` store the immutable values of a class, such as an amount of money, as text.
 * @example
 * ```ts
 * import { Node, registerValueType, serialize } from 'adaptree/tree';
 *
 * class Cents {
 *   constructor(readonly amount: number) {}
 * }
 * registerValueType('app.Cents', Cents, { write: ({ amount }) => String(amount), read: (text) => new Cents(+text) });
 * const offer = new Node();
 * offer.attrs.set('price', new Cents(250));
 * serialize(offer).includes('["app.Cents","250"]'); // => true
 * ```
 */
export function registerValueType<T extends object>(
  id: string,
  Class: Class<T>,
  options: ValueTypeOptions<NoInfer<T>>,
): void {
  const { write, read, replace } = checkObject(options, 'registerValueType: the options') as ValueTypeOptions<unknown>;
  checkFunction(write, 'registerValueType: write');
  checkFunction(read, 'registerValueType: read');
  valueTypes.add({ id, Class, write, read }, replace, 'registerValueType');
}

/**
 * Lets `serialize` store, by its id, that an object directly provides an interface, and `deserialize` declare it.
 * @example
 * ```ts
 * import { alsoProvides, defineInterface } from 'adaptree/interface';
 * import { deserialize, Node, registerMarker, serialize } from 'adaptree/tree';
 *
 * const IFeatured = defineInterface('app.IFeatured');
 * registerMarker(IFeatured);
 * const page = new Node();
 * alsoProvides(page, IFeatured);
 * IFeatured.providedBy(deserialize(serialize(page))); // => true
 * ```
 */
export function registerMarker(iface: Interface): void;
/** The same, for a module that is reloaded. */
export function registerMarker(iface: Interface, options: ReplaceOption): void;
// Apart, so that `interfaces.forEach(registerMarker)` compiles.
export function registerMarker(iface: Interface, options?: ReplaceOption): void {
  checkInterface(iface, 'registerMarker: the interface');
  if ((markers.get(iface.id) ?? iface) !== iface && !options?.replace) {
    const taken = `registerMarker: the id ${describe(iface.id)} is taken by another interface.`;
    throw new InvalidArgumentError(`${taken} ${REPLACE}`);
  }
  markers.set(iface.id, iface);
  everRegisteredMarkers.add(iface);
}
