import { isInterface, type Class, type Interface } from '@adaptree/interface';
import { checkInterfaceOrClass } from '@adaptree/interface/internal';

/** The test for providing an interface or being an instance of a class. */
export function testFor(kind: Interface | Class, argument: string): (value: unknown) => boolean {
  checkInterfaceOrClass(kind, argument);
  if (isInterface(kind)) return kind.providedBy;
  // Boxed, so that a string meets `String`.
  return (value) => value !== null && value !== undefined && Object(value) instanceof kind;
}
