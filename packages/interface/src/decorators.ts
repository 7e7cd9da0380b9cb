import { checkClass, checkInterfaces } from './arguments.js';
import { declareForClass } from './class-specs.js';
import { declareForObject, ownSpecs } from './object-specs.js';
import type { Class, Interface, ProvidedByAll } from './interface.js';

/** Works as a standard decorator, under `experimentalDecorators`, and as a plain call, which returns its argument. */
export type Decorator<Target> = <T extends Target>(target: T, context?: unknown) => T;

function classDeclaration(caller: string, interfaces: readonly Interface[], only: boolean): Decorator<Class> {
  const specs = checkInterfaces(interfaces, `${caller}: interfaces`);
  return (target) => {
    declareForClass(checkClass(target, `${caller}: the target`), specs, only);
    return target;
  };
}

/** Declares that a class's instances, or a function's results, provide these interfaces. A class must have their members. */
export function implementer<const List extends readonly Interface[]>(
  ...interfaces: List
): Decorator<Class<ProvidedByAll<List>>> {
  return classDeclaration('implementer', interfaces, false);
}

/** Like `implementer`, but drops what the class inherited or declared before. */
export function implementerOnly<const List extends readonly Interface[]>(
  ...interfaces: List
): Decorator<Class<ProvidedByAll<List>>> {
  return classDeclaration('implementerOnly', interfaces, true);
}

/** Declares that the class itself provides these interfaces. Its instances and subclasses do not. */
export function provider<const List extends readonly Interface[]>(
  ...interfaces: List
): Decorator<Class & ProvidedByAll<List>> {
  const specs = checkInterfaces(interfaces, 'provider: interfaces');
  return (target) => {
    declareForObject(checkClass(target, 'provider: the target'), [...ownSpecs(target), ...specs]);
    return target;
  };
}
