import type { Interface } from '@adaptree/interface';
import { describe } from '@adaptree/interface/internal';
import { WrongType } from '../base/field.js';
import { isThenable } from '../base/promises.js';
import { propertyFields } from './members.js';
import { hasMethod, hasProperty, isMap, isPlainObject, isSet, readProperty, tagOf } from '../values/shapes.js';

function isContainer(input: object): boolean {
  return isMap(input) || isSet(input) || ArrayBuffer.isView(input);
}

/** Whether it shows signs of content that is not in properties. Some runtimes give their classes no tag. */
function isSpecial(input: object): boolean {
  const accessors = [Symbol.iterator, Symbol.asyncIterator, 'arrayBuffer'];
  return tagOf(input) !== 'Object' || accessors.some((name) => hasMethod(input, name));
}

/**
 * The error for an object whose content is not in its properties. It would be read as if it were empty. A `URL`, a `File`
 * or a node has properties too, and passes where the schema asks for one of them.
 */
export function recordFault(schema: Interface, input: object): WrongType | undefined {
  const isPromise = isThenable(input);
  if (!isPromise && isPlainObject(input)) return undefined;
  if (schema.providedBy(input)) return undefined;
  if (isPromise) return new WrongType('object, and not a promise: await it first');
  const isReadable =
    !isContainer(input) && (!isSpecial(input) || propertyFields(schema).some(([name]) => hasProperty(input, name)));
  if (isReadable) return undefined;
  return new WrongType(`object, with the fields as its properties, and not ${describe(input)}`);
}

/** The same where the input is only checked. If a field has a value, it was read, and without fields nothing is asked. */
export function unreadFault(schema: Interface, input: object): WrongType | undefined {
  const fault = recordFault(schema, input);
  if (!fault) return undefined;
  const fields = propertyFields(schema);
  return fields.length === 0 || fields.some(([name]) => readProperty(input, name) !== undefined) ? undefined : fault;
}
