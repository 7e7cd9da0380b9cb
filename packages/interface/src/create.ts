import { adapt, failToAdapt } from './adapt.js';
import { anyCopyBrand, badArgument, checkClass, checkInterface } from './arguments.js';
import { classSpec } from './class-specs.js';
import type { InterfaceOptions } from './define.js';
import { describe } from './describe.js';
import { Invalid, MultipleInvalid } from './errors.js';
import { adoptMember, type Attribute } from './members.js';
import { specOf } from './object-specs.js';
import { interfaceSpec, specKey, type Spec } from './spec.js';
import type { Interface } from './interface.js';

interface Definition {
  readonly members: Map<string, Attribute>;
  readonly invariants: readonly ((object: never) => void)[];
  readonly tags: Map<string | symbol, unknown>;
}

const definitions = new WeakMap<Interface, Definition>();

/** The definitions of an interface and its bases, in resolution order. */
function lineage(iface: Interface): Definition[] {
  return interfaceSpec(iface).interfaces.map((each) => definitions.get(each)!);
}

/** Every invariant that applies to an interface, once each. */
export function invariantsOf(iface: Interface): ((object: never) => void)[] {
  return [...new Set(lineage(iface).flatMap(({ invariants }) => invariants))];
}

const methods: Partial<Interface> & { toString(): string } & ThisType<Interface> = {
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
    value(this: Interface, value: unknown): boolean {
      return this.providedBy(value);
    },
  },
  [Symbol.for('nodejs.util.inspect.custom')]: {
    value(this: Interface): string {
      return `[Interface ${this.id}]`;
    },
  },
});

export function createInterface(id: string, spec: Spec, options: InterfaceOptions<never>): Interface {
  const { doc = '', members = {}, invariants = [], tags = {} } = options;
  const name = id.slice(id.lastIndexOf('.') + 1);
  // The key names the function. Redefining `name` afterwards would slow every property access on it.
  const iface = {
    [name]: (object: unknown): unknown => {
      const adapter = adapt(iface, spec, object);
      return adapter === undefined ? failToAdapt(iface, spec, object) : adapter;
    },
  }[name] as Interface;
  Object.setPrototypeOf(iface, prototype);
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
