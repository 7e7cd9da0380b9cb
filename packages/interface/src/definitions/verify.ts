import { checkFunction, checkInterface } from '../checks/arguments.js';
import { describe } from '../checks/describe.js';
import { MultipleInvalid } from '../model/errors.js';
import { Invalid } from '../model/invalid.js';
import { Method } from '../model/members.js';
import type { Class, Interface } from '../model/interface.js';
import { allMembersOf } from './create.js';

/** A fault found by verification: the interface is not declared. */
export class DoesNotImplement extends Invalid {
  override readonly name = 'DoesNotImplement';
  override readonly code = 'ERR_DOES_NOT_IMPLEMENT';

  constructor(readonly iface: Interface) {
    super(`It does not declare ${iface.name}: use @implementer or alsoProvides.`);
  }
}

/** A fault found by verification: a member is missing. */
export class BrokenImplementation extends Invalid {
  override readonly name = 'BrokenImplementation';
  override readonly code = 'ERR_BROKEN_IMPLEMENTATION';

  constructor(readonly member: string) {
    super(`The member ${describe(member)} is missing.`);
  }
}

/** A fault found by verification: what should be a method is not a function. */
export class BrokenMethodImplementation extends Invalid {
  override readonly name = 'BrokenMethodImplementation';
  override readonly code = 'ERR_BROKEN_METHOD_IMPLEMENTATION';

  constructor(readonly member: string) {
    super(`The member ${describe(member)} must be a method.`);
  }
}

/** What `verifyObject` and `verifyClass` take. */
export interface VerifyOptions {
  /** Check the members only, and not whether the interface is declared. */
  tentative?: boolean;
}

/**
 * Checks that an object declares an interface and has its members. Field values are not validated.
 * @throws MultipleInvalid with every fault.
 * @example
 * ```ts
 * import { defineInterface, implementer, method, verifyObject } from 'adaptree/interface';
 *
 * const IView = defineInterface('app.IView', { members: { render: method() } });
 *
 * @implementer(IView)
 * class View {
 *   render() {}
 * }
 * verifyObject(IView, new View()); // => true
 * verifyObject(IView, {}); // throws MultipleInvalid
 * ```
 */
export function verifyObject<T>(iface: Interface<T>, object: unknown, options?: VerifyOptions): object is T {
  checkInterface(iface, 'verifyObject: the interface');
  const boxed: object = Object(object);
  const faults = allMembersOf(iface).flatMap(([key, member]) => {
    const name = String(key);
    if (!findProperty(boxed, key, member instanceof Method)) {
      return member.required ? new BrokenImplementation(name) : [];
    }
    const broken = member instanceof Method && typeof Reflect.get(boxed, key) !== 'function';
    return broken ? new BrokenMethodImplementation(name) : [];
  });
  return report(iface, object, options?.tentative || iface.providedBy(object), faults);
}

/**
 * Checks that a class declares an interface and has its methods on its prototype.
 * Other members are set by constructors, so only `verifyObject` can see them.
 * @throws MultipleInvalid with every fault.
 */
export function verifyClass(iface: Interface, Class: Class, options?: VerifyOptions): boolean {
  checkInterface(iface, 'verifyClass: the interface');
  const prototype: object = Object(checkFunction(Class, 'verifyClass: the class').prototype);
  const faults = allMembersOf(iface).flatMap(([key, member]) => {
    if (!(member instanceof Method)) return [];
    const name = String(key);
    const property = findProperty(prototype, key, true);
    if (!property) return new BrokenImplementation(name);
    return property.get || typeof property.value === 'function' ? [] : new BrokenMethodImplementation(name);
  });
  return report(iface, Class, options?.tentative || iface.implementedBy(Class), faults);
}

/** What every object inherits, such as `toString`, can be a method but stands for no attribute. */
function findProperty(object: object, name: string | symbol, isMethod: boolean): PropertyDescriptor | undefined {
  for (let owner: object | null = object; owner !== null; owner = Object.getPrototypeOf(owner)) {
    const property = Object.getOwnPropertyDescriptor(owner, name);
    if (property) return isMethod || owner !== Object.prototype ? property : undefined;
  }
  // A proxy may have what no descriptor shows.
  return name in object ? {} : undefined;
}

function report(iface: Interface, target: unknown, declared: boolean, faults: Invalid[]): true {
  if (!declared) faults.unshift(new DoesNotImplement(iface));
  if (faults.length === 0) return true;
  throw new MultipleInvalid(`${describe(target)} does not meet ${iface.name}:`, iface, target, faults);
}
