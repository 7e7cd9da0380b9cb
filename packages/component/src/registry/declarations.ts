import { implementedBy, InvalidArgumentError, providedBy } from '@adaptree/interface';
import type { Class, Decorator, Interface } from '@adaptree/interface';
import { checkInterfaceOrClass, checkString, classDecorator, describe } from '@adaptree/interface/internal';
import { foreignCopyHint, prototypeOf } from '@adaptree/interface/internal';
import type { Requirement } from './types.js';

// By prototype, which a class shares with a `Proxy` that another decorator has put around it.
const requirements = new WeakMap<object, readonly Requirement[]>();
const names = new WeakMap<object, string>();

/**
 * Declares what a factory or handler takes, for when `required` is left out. Subclasses inherit it.
 * @example
 * ```ts
 * import { adapter, provideAdapter } from 'adaptree/component';
 * import { defineInterface, implementer } from 'adaptree/interface';
 *
 * const ISize = defineInterface<{ size: number }>('app.ISize');
 *
 * @adapter(Array)
 * @implementer(ISize)
 * class ListSize {
 *   size: number;
 *   constructor(list: unknown[]) {
 *     this.size = list.length;
 *   }
 * }
 * provideAdapter(ListSize);
 * ISize(['a', 'b']).size; // => 2
 * ```
 */
export function adapter(...required: Requirement[]): Decorator<Class> {
  required.forEach((each, index) => checkInterfaceOrClass(each, `adapter: required[${index}]`));
  return classDecorator('adapter', (target) => requirements.set(prototypeOf(target), Object.freeze(required)));
}

/** Declares the name of an adapter, or of a class's instances as utilities, for when `name` is left out. */
export function named(name: string): Decorator<Class> {
  checkString(name, 'named: the name');
  return classDecorator('named', (target) => names.set(prototypeOf(target), name));
}

function inherited<T>(declared: WeakMap<object, T>, Class: unknown): T | undefined {
  for (let each = Class; typeof each === 'function'; each = Object.getPrototypeOf(each)) {
    const found = declared.get(prototypeOf(each));
    if (found !== undefined) return found;
  }
  return undefined;
}

/** What `adapter` declared for a factory or handler, or for a class that it extends; else `undefined`. */
export function adaptedBy(factory: unknown): readonly Requirement[] | undefined {
  return inherited(requirements, factory);
}

export function declaredName(component: unknown): string {
  return inherited(names, typeof component === 'function' ? component : component?.constructor) ?? '';
}

/** The one interface that a component declares, not counting those that it extends. */
export function declaredInterface(component: unknown, isFactory: boolean): Interface {
  const all = [...(isFactory ? implementedBy(component as Class) : providedBy(component))].slice(0, -1);
  const candidates = all.filter((each) => !all.some((other) => other.extends(each)));
  const [only] = candidates;
  if (only && candidates.length === 1) return only;
  const found = candidates.map(({ name }) => name).join(' and ') || 'no interface';
  const advice = `say which it is for, with \`provided\`.${foreignCopyHint(component)}`;
  throw new InvalidArgumentError(`${describe(component)} declares ${found}: ${advice}`);
}
