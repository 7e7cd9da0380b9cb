import { adapt, failToAdapt } from '../adaptation/adapt.js';
import { badArgument, checkFunction, checkInterface } from '../checks/arguments.js';
import { classSpec } from '../specs/class-specs.js';
import { describe } from '../checks/describe.js';
import { InvalidArgumentError, MultipleInvalid } from '../model/errors.js';
import { Invalid } from '../model/invalid.js';
import { isUnwantedPromise } from '../model/helpers.js';
import { stampCopy } from '../model/installed-copy.js';
import type { Members } from '../model/members.js';
import { copyDeclaration, provides } from '../specs/object-specs.js';
import { interfaceSpec, specKey, type Spec } from '../specs/spec.js';
import type { Attribute, Interface } from '../model/interface.js';

/** The checked options of `defineInterface`, without the bases, which are in the spec. */
interface Contents {
  doc?: string;
  members?: Members;
  invariants?: readonly ((object: never) => void)[];
  tags?: Readonly<Record<string | symbol, unknown>>;
}

interface Definition {
  readonly members: Map<string, Attribute>;
  readonly symbolMembers: Map<symbol, Attribute>;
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

/** Every member that an interface has or inherits, those under symbols last. */
export function allMembersOf(iface: Interface): [key: string | symbol, member: Attribute][] {
  const basesFirst = lineage(iface).reverse();
  return [
    ...iface.namesAndDescriptions({ all: true }),
    ...new Map(basesFirst.flatMap((each) => [...each.symbolMembers])),
  ];
}

const methods: Partial<Interface> & { toString(): string } & ThisType<Interface> = {
  implementedBy(Class) {
    return classSpec(checkFunction(Class, 'implementedBy: the class')).implies(interfaceSpec(this));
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
  namesAndDescriptions(options) {
    return this.names(options).map((name) => [name, this.get(name)!]);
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
        if (isUnwantedPromise(invariant(object as never))) {
          throw new InvalidArgumentError(`An invariant of ${this.name} gave a promise. It must be synchronous.`);
        }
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
stampCopy(prototype);

/** The member as `iface` holds it. One that already goes by another name is copied, so that both names stay true. */
function adoptMember(member: Attribute, name: string, iface: Interface): Attribute {
  if (member.interface && member.__name__ === name) return member;
  const own: Attribute = member.interface
    ? Object.create(Object.getPrototypeOf(member), Object.getOwnPropertyDescriptors(member))
    : member;
  copyDeclaration(member, own);
  own.__name__ = name;
  own.interface = iface;
  return own;
}

export function createInterface(id: string, spec: Spec, contents: Contents): Interface {
  const { doc = '', members = {}, invariants = [], tags = {} } = contents;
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
    providedBy: (value: unknown): boolean => provides(value, spec),
  });
  definitions.set(iface, {
    members: new Map(Object.entries(members).map(([name, member]) => [name, adoptMember(member, name, iface)])),
    symbolMembers: new Map(Object.getOwnPropertySymbols(members).map((key) => [key, Reflect.get(members, key)])),
    invariants: [...invariants],
    tags: new Map(Reflect.ownKeys(tags).map((tag) => [tag, tags[tag]])),
  });
  return iface;
}
