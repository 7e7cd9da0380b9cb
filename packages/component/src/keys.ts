import { Interface } from '@adaptree/interface';
import { badArgument, checkArray, checkClass, checkInterface } from '@adaptree/interface/internal';
import { checkInterfaceOrClass, checkOptions, checkString } from '@adaptree/interface/internal';
import { adaptedBy, declaredInterface, declaredName } from './factories.js';
import { isExclusive, type Key } from './registration.js';
import type { AdapterOptions, RegistrationKind } from './types.js';

/**
 * Checks the options of a `register…` or `unregister…` call, and fills them in from the component's declarations.
 * `provided: undefined` is refused rather than filled in: that is what an import cycle looks like.
 */
export function keyOf(kind: RegistrationKind, component: unknown, options: AdapterOptions, isFactory = true): Key {
  checkOptions(options, 'The second argument', ['required', 'provided', 'name']);
  const required = kind === 'utility' ? [] : (options.required ?? adaptedBy(component));
  if (!required) throw badArgument('required', 'given, or declared with @adapter', required);
  const specs = Array.from(checkArray(required, 'required'), (each, index) =>
    checkInterfaceOrClass(each, `required[${index}]`),
  );

  let provided: Interface = Interface;
  if (kind !== 'handler') {
    provided =
      'provided' in options || component === undefined ? options.provided! : declaredInterface(component, isFactory);
    checkInterface(provided, 'provided');
  }

  const hasName = isExclusive(kind);
  if (!hasName && options.name) throw badArgument(`The name of a ${kind}`, 'left out', options.name);
  const name = hasName ? checkString(options.name === undefined ? declaredName(component) : options.name, 'name') : '';
  return { kind, required: Object.freeze([...required]), specs, provided, name };
}

export function factoryKeyOf(kind: RegistrationKind, factory: unknown, options: AdapterOptions): Key {
  return keyOf(kind, checkClass(factory, kind === 'handler' ? 'The handler' : 'The factory'), options);
}
