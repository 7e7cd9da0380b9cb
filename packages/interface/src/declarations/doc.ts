import { checkString } from '../checks/arguments.js';
import { classDecorator, type Decorator } from './class-decorator.js';
import { Attribute, type Class } from '../model/interface.js';

/** Sets the `__doc__` of a class, which its instances and subclasses inherit. */
export function documented(text: string): Decorator<Class> {
  const descriptor = { value: checkString(text, 'documented: the text'), writable: true, configurable: true };
  return classDecorator('documented', (target) => {
    Object.defineProperty(target, '__doc__', descriptor);
    if (target.prototype) Object.defineProperty(target.prototype, '__doc__', descriptor);
  });
}

/** The documentation of an interface, a member, a class or an instance, or `undefined` if it has none. */
export function getDoc(value: unknown): string | undefined {
  const doc = value instanceof Attribute ? value.doc : (value as { __doc__?: unknown } | null | undefined)?.__doc__;
  return typeof doc === 'string' && doc !== '' ? doc : undefined;
}
