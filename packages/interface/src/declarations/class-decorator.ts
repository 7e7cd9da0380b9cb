import { checkFunction } from '../checks/arguments.js';
import type { Class } from '../model/interface.js';

/** Works as a standard decorator, under `experimentalDecorators`, and as a plain call, which returns its argument. */
export type Decorator<Target> = <T extends Target>(target: T, context?: unknown) => T;

/** In the decorators of 2018, which Next compiles to by default, a decorator gets this in place of the class. */
function isClassDescriptor(target: unknown): boolean {
  const { kind, elements } = Object(target) as { kind?: unknown; elements?: unknown };
  return typeof target === 'object' && kind === 'class' && Array.isArray(elements);
}

/** A decorator that has `declare` run on its class, whichever form of decorators it was compiled to. */
export function classDecorator(caller: string, declare: (target: Class) => void): Decorator<Class> {
  return (target) => {
    if (isClassDescriptor(target)) return { ...target, finisher: (Class: Class): void => void declare(Class) };
    declare(checkFunction(target, `${caller}: the target`));
    return target;
  };
}
