import { checkInterfaces } from '../checks/arguments.js';
import { declareForClass } from '../specs/class-specs.js';
import { declareForObject, ownSpecs } from '../specs/object-specs.js';
import type { Class, Interface, ProvidedByAll } from '../model/interface.js';
import { classDecorator, type Decorator } from './class-decorator.js';

function classDeclaration(caller: string, interfaces: readonly Interface[], how: 'last' | 'only'): Decorator<Class> {
  const specs = checkInterfaces(interfaces, `${caller}: interfaces`);
  return classDecorator(caller, (target) => declareForClass(target, specs, how));
}

/**
 * Declares that a class's instances, or a function's results, provide these interfaces. A class must have their members.
 * @example
 * ```ts
 * import { defineInterface, implementer } from 'adaptree/interface';
 *
 * const IPage = defineInterface('app.IPage');
 *
 * @implementer(IPage)
 * class Page {}
 * IPage.providedBy(new Page()); // => true
 * ```
 */
export function implementer<const List extends readonly Interface[]>(
  ...interfaces: List
): Decorator<Class<ProvidedByAll<List>>> {
  return classDeclaration('implementer', interfaces, 'last');
}

/** Like `implementer`, but drops what the class inherited or declared before. */
export function implementerOnly<const List extends readonly Interface[]>(
  ...interfaces: List
): Decorator<Class<ProvidedByAll<List>>> {
  return classDeclaration('implementerOnly', interfaces, 'only');
}

/** Declares that the class itself provides these interfaces. Its instances and subclasses do not. */
export function provider<const List extends readonly Interface[]>(
  ...interfaces: List
): Decorator<Class & ProvidedByAll<List>> {
  const specs = checkInterfaces(interfaces, 'provider: interfaces');
  return classDecorator('provider', (target) => declareForObject(target, [...ownSpecs(target), ...specs]));
}
