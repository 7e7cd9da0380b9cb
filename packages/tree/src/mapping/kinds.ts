import { isInterface, type Class, type Interface } from '@adaptree/interface';
import { checkInterfaceOrClass } from '@adaptree/interface/internal';

/** Whether a value provides an interface or is an instance of a class. */
export function isOfKind(value: unknown, kind: Interface | Class, argument: string): boolean {
  if (isInterface(kind)) return kind.providedBy(value);
  checkInterfaceOrClass(kind, argument);
  // Boxed, so that a string meets `String`.
  return value !== null && value !== undefined && Object(value) instanceof kind;
}

/** `isOfKind` as a test, which refuses a bad kind before there is any value. */
export function testFor(kind: Interface | Class, argument: string): (value: unknown) => boolean {
  checkInterfaceOrClass(kind, argument);
  return (value) => isOfKind(value, kind, argument);
}
