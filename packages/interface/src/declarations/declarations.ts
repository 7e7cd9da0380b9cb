import { checkFunction, checkInterface, checkInterfaces, checkObject } from '../checks/arguments.js';
import { classSpec, declareForClass } from '../specs/class-specs.js';
import { describe } from '../checks/describe.js';
import { InvalidArgumentError } from '../model/errors.js';
import { declareForObject, impliedSpec, ownSpecs, specOf } from '../specs/object-specs.js';
import type { Spec } from '../specs/spec.js';
import type { Class, Interface, Specification } from '../model/interface.js';

function specification(current: () => Spec): Specification {
  return {
    [Symbol.iterator]: () => current().interfaces.values(),
    isOrExtends: (iface) => current().implies(checkInterface(iface, 'isOrExtends: the interface')),
  };
}

/**
 * The interfaces that a value provides: its own, then its class's.
 * @example
 * ```ts
 * import { alsoProvides, defineInterface, providedBy } from 'adaptree/interface';
 *
 * const IFeatured = defineInterface('app.IFeatured');
 * const page = {};
 * alsoProvides(page, IFeatured);
 * [...providedBy(page)].map(({ name }) => name); // => ['IFeatured', 'Interface']
 * ```
 */
export function providedBy(value: unknown): Specification {
  return specification(() => specOf(value));
}

/** The interfaces that instances of a class provide. */
export function implementedBy(Class: Class): Specification {
  const spec = classSpec(checkFunction(Class, 'implementedBy: the class'));
  return specification(() => spec);
}

/**
 * Declares that instances of a class provide these interfaces too. Existing instances and subclasses follow at once.
 * @example
 * ```ts
 * import { classImplements, defineInterface } from 'adaptree/interface';
 *
 * const IDated = defineInterface('app.IDated');
 * classImplements(Date, IDated);
 * IDated.providedBy(new Date()); // => true
 * ```
 */
export function classImplements(Class: Class, ...interfaces: Interface[]): void {
  const specs = checkInterfaces(interfaces, 'classImplements: interfaces');
  declareForClass(checkFunction(Class, 'classImplements: the class'), specs, 'last');
}

/** Like `classImplements`, but puts the interface before those that the class has declared, so its adapters win. */
export function classImplementsFirst(Class: Class, iface: Interface): void {
  const spec = checkInterface(iface, 'classImplementsFirst: the interface');
  declareForClass(checkFunction(Class, 'classImplementsFirst: the class'), [spec], 'first');
}

/** Declares that instances of a class provide just these interfaces: nothing inherited, nothing declared before. */
export function classImplementsOnly(Class: Class, ...interfaces: Interface[]): void {
  const specs = checkInterfaces(interfaces, 'classImplementsOnly: interfaces');
  declareForClass(checkFunction(Class, 'classImplementsOnly: the class'), specs, 'only');
}

/**
 * Replaces the interfaces that an object provides by itself. Those that its class implies are dropped.
 * @example
 * ```ts
 * import { defineInterface, directlyProvides } from 'adaptree/interface';
 *
 * const [IDraft, IPublic] = [defineInterface('app.IDraft'), defineInterface('app.IPublic')];
 * const page = {};
 * directlyProvides(page, IDraft);
 * directlyProvides(page, IPublic);
 * IDraft.providedBy(page); // => false
 * ```
 */
export function directlyProvides(object: object, ...interfaces: Interface[]): void {
  const specs = checkInterfaces(interfaces, 'directlyProvides: interfaces');
  declareForObject(checkObject(object, 'directlyProvides: the object'), specs);
}

/**
 * Adds to the interfaces that an object provides by itself.
 * @example
 * ```ts
 * import { alsoProvides, defineInterface } from 'adaptree/interface';
 *
 * const IFeatured = defineInterface('app.IFeatured');
 * const page = {};
 * alsoProvides(page, IFeatured);
 * IFeatured.providedBy(page); // => true
 * ```
 */
export function alsoProvides(object: object, ...interfaces: Interface[]): void {
  const specs = checkInterfaces(interfaces, 'alsoProvides: interfaces');
  declareForObject(checkObject(object, 'alsoProvides: the object'), [...ownSpecs(object), ...specs]);
}

/**
 * Takes an interface, and those that extend it, from an object's own. Throws if its class implies the interface.
 * @example
 * ```ts
 * import { alsoProvides, defineInterface, noLongerProvides } from 'adaptree/interface';
 *
 * const IFeatured = defineInterface('app.IFeatured');
 * const page = {};
 * alsoProvides(page, IFeatured);
 * noLongerProvides(page, IFeatured);
 * IFeatured.providedBy(page); // => false
 * ```
 */
export function noLongerProvides(object: object, iface: Interface): void {
  const dropped = checkInterface(iface, 'noLongerProvides: the interface');
  if (impliedSpec(checkObject(object, 'noLongerProvides: the object')).implies(dropped)) {
    throw new InvalidArgumentError(
      `Can only remove directly provided interfaces: ${describe(object)} has ${iface.name} from its class.`,
    );
  }
  const kept = ownSpecs(object).filter((spec) => !spec.implies(dropped));
  declareForObject(object, kept);
}

/** The interfaces that an object provides by itself, as they were declared. */
export function directlyProvidedBy(object: unknown): Interface[] {
  const interfaces: Interface[] = [];
  for (const { iface } of ownSpecs(object)) if (iface) interfaces.push(iface);
  return interfaces;
}
