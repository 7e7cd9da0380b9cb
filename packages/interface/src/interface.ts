import { adapt, failToAdapt } from './adapt.js';
import { anyCopyBrand, badArgument, checkArray, checkClass, checkInterface } from './arguments.js';
import { checkInterfaces, checkObject, checkString } from './arguments.js';
import { classSpec } from './class-specs.js';
import { describe } from './describe.js';
import { Invalid, MultipleInvalid } from './errors.js';
import { adoptMember, Attribute, type Members, type ShapeOf } from './members.js';
import { specOf } from './object-specs.js';
import { interfaceSpec, rootSpec, Spec, specKey } from './spec.js';
import type { Interface as InterfaceType, ProvidedByAll } from './types.js';

/** What `defineInterface` takes. */
export interface InterfaceOptions<
  T = unknown,
  Bases extends readonly InterfaceType[] = readonly InterfaceType[],
  M extends Members = Members,
> {
  /** The interfaces that it extends, most specific first. */
  extends?: Bases;
  /** What the contract means. */
  doc?: string;
  /** Made with `attribute()` and `method()`, or schema fields. */
  members?: M;
  /** Rules about an object as a whole. Each throws `Invalid` when it is broken. */
  invariants?: readonly ((object: T) => void)[];
  /** Any further facts about the interface. Those that extend it inherit them. */
  tags?: Readonly<Record<string | symbol, unknown>>;
}

/** The type given to `defineInterface` or else, if that is `never`, the one that bases and members describe. */
export type Defined<Given, Bases extends readonly InterfaceType[], M extends Members> = [Given] extends [never]
  ? string extends keyof M
    ? ProvidedByAll<Bases>
    : Flat<Without<ProvidedByAll<Bases>, keyof M> & ShapeOf<M>>
  : Given;

/** `T` without the members that are defined again. */
export type Without<T, Keys extends PropertyKey> = [keyof T & Keys] extends [never] ? T : Omit<T, Keys>;

/** An intersection as one object type, unless that would lose something, such as a call signature. */
export type Flat<T> = { [K in keyof T]: T[K] } extends T ? { [K in keyof T]: T[K] } : T;

interface Definition {
  readonly members: Map<string, Attribute>;
  readonly invariants: readonly ((object: never) => void)[];
  readonly tags: Map<string | symbol, unknown>;
}

const definitions = new WeakMap<InterfaceType, Definition>();

/** The definitions of an interface and its bases, in resolution order. */
function lineage(iface: InterfaceType): Definition[] {
  return interfaceSpec(iface).interfaces.map((each) => definitions.get(each)!);
}

/** Every invariant that applies to an interface, once each. */
export function invariantsOf(iface: InterfaceType): ((object: never) => void)[] {
  return [...new Set(lineage(iface).flatMap(({ invariants }) => invariants))];
}

const methods: Partial<InterfaceType> & { toString(): string } & ThisType<InterfaceType> = {
  implementedBy(Class) {
    return classSpec(checkClass(Class, 'implementedBy: the class')).implies(interfaceSpec(this));
  },
  extends(other) {
    return this.isOrExtends(other) && other !== this;
  },
  isOrExtends(other) {
    return interfaceSpec(this).implies(checkInterface(other, `${this.name}: the other interface`));
  },
  names(options) {
    const sources = options?.all ? lineage(this).reverse() : [definitions.get(this)!];
    return [...new Set(sources.flatMap(({ members }) => [...members.keys()]))];
  },
  get(name) {
    return lineage(this)
      .find(({ members }) => members.has(name))
      ?.members.get(name);
  },
  getTaggedValue(tag) {
    if (!this.getTaggedValueTags().includes(tag)) throw badArgument('The tag', `one that ${this.name} has`, tag);
    return this.queryTaggedValue(tag);
  },
  queryTaggedValue(tag) {
    return lineage(this)
      .find(({ tags }) => tags.has(tag))
      ?.tags.get(tag);
  },
  getTaggedValueTags() {
    return [...new Set(lineage(this).flatMap(({ tags }) => [...tags.keys()]))];
  },
  setTaggedValue(tag, value) {
    definitions.get(this)!.tags.set(tag, value);
  },
  validateInvariants(object, errors) {
    const failures: Invalid[] = [];
    for (const invariant of invariantsOf(this)) {
      try {
        invariant(object as never);
      } catch (error) {
        if (!errors || !(error instanceof Invalid)) throw error;
        errors.push(error);
        failures.push(error);
      }
    }
    if (failures.length > 0) {
      throw new MultipleInvalid(`${describe(object)} breaks invariants of ${this.name}:`, this, object, failures);
    }
  },
  toString() {
    return this.id;
  },
};

const prototype: object = Object.create(Function.prototype, {
  ...Object.getOwnPropertyDescriptors(methods),
  [anyCopyBrand]: { value: true },
  [Symbol.hasInstance]: {
    value(this: InterfaceType, value: unknown): boolean {
      return this.providedBy(value);
    },
  },
  [Symbol.for('nodejs.util.inspect.custom')]: {
    value(this: InterfaceType): string {
      return `[Interface ${this.id}]`;
    },
  },
});

function createInterface(id: string, spec: Spec, options: InterfaceOptions<never>): InterfaceType {
  const { doc = '', members = {}, invariants = [], tags = {} } = options;
  const iface = ((object: unknown): unknown => {
    const adapter = adapt(iface, spec, object);
    return adapter === undefined ? failToAdapt(iface, spec, object) : adapter;
  }) as InterfaceType;
  Object.setPrototypeOf(iface, prototype);
  Object.defineProperty(iface, 'name', { value: id.slice(id.lastIndexOf('.') + 1) });
  spec.iface = Object.assign(iface, {
    [specKey]: spec,
    id,
    doc,
    __doc__: doc,
    bases: Object.freeze(spec.bases.map((base) => base.iface)),
    // These two close over the interface, so that they can be passed to `map` and `filter`.
    query: (object: unknown): unknown => adapt(iface, spec, object),
    providedBy: (value: unknown): boolean => specOf(value).implies(spec),
  });
  definitions.set(iface, {
    members: new Map(Object.entries(members).map(([name, member]) => [name, adoptMember(member, name, iface)])),
    invariants: [...invariants],
    tags: new Map(Reflect.ownKeys(tags).map((tag) => [tag, tags[tag]])),
  });
  return iface;
}

/** A contract that exists at run time. `T` is the type of the objects that provide it. */
export type Interface<T = unknown> = InterfaceType<T>;

/** The root interface, which every value provides. */
export const Interface: Interface = createInterface('adaptree.Interface', rootSpec, {});

/**
 * Defines an interface. Its type is inferred from `extends` and `members`, or given as the type argument;
 * a given type is the whole type, what it inherits included.
 */
export function defineInterface<
  Given = never,
  const Bases extends readonly InterfaceType[] = readonly InterfaceType[],
  M extends Members = Members,
>(
  id: string,
  options: InterfaceOptions<NoInfer<Defined<Given, Bases, M>>, Bases, M> = {},
): InterfaceType<NoInfer<Defined<Given, Bases, M>>> {
  if (!checkString(id, 'defineInterface: id')) throw badArgument('defineInterface: id', 'a dotted name', id);
  checkObject(options, `${id}: options`);
  // `extends: undefined` is what an import cycle leaves behind, so it is not read as "no bases".
  const bases = 'extends' in options ? checkInterfaces(options.extends!, `${id}: extends`) : [];
  for (const [name, member] of Object.entries(options.members ?? {})) {
    if (member instanceof Attribute) continue;
    throw badArgument(`${id}: members.${name}`, 'an attribute(), a method() or a schema field', member);
  }
  for (const invariant of checkArray(options.invariants ?? [], `${id}: invariants`)) {
    checkClass(invariant, `${id}: an invariant`);
  }
  const spec = new Spec(bases.length > 0 ? [...new Set(bases)] : [interfaceSpec(Interface)]);
  return createInterface(id, spec, options) as InterfaceType<never>;
}
