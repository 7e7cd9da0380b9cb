import { Interface } from '@adaptree/interface';
import { badArgument, checkArray, checkClass, checkInterface } from '@adaptree/interface/internal';
import { checkInterfaceOrClass, checkString, isObject } from '@adaptree/interface/internal';
import { adaptedBy, declaredInterface, declaredName } from './factories.js';
import type { Key } from './registration.js';
import type { AdapterOptions, RegistrationKind } from './types.js';

/**
 * Checks the options of a `register…` or `unregister…` call, and fills them in from the component's declarations.
 * An option that is present but `undefined` is refused rather than filled in: that is what an import cycle looks like.
 */
export function keyOf(kind: RegistrationKind, component: unknown, options: AdapterOptions, isFactory = true): Key {
  if (!isObject(options) || typeof options === 'function' || Array.isArray(options)) {
    throw badArgument('The second argument', 'an object such as { required, provided, name }', options);
  }
  const given: AdapterOptions = options;
  const required = kind === 'utility' ? [] : (given.required ?? adaptedBy(component));
  if (!required) throw badArgument('required', 'given, or declared with @adapter', required);
  const specs = Array.from(checkArray(required, 'required'), (each, index) =>
    checkInterfaceOrClass(each, `required[${index}]`),
  );

  let provided: Interface = Interface;
  if (kind !== 'handler') {
    provided =
      'provided' in given || component === undefined ? given.provided! : declaredInterface(component, isFactory);
    checkInterface(provided, 'provided');
  }

  const hasName = kind === 'adapter' || kind === 'utility';
  if (!hasName && given.name) throw badArgument(`The name of a ${kind}`, 'left out', given.name);
  const name = hasName ? checkString(given.name === undefined ? declaredName(component) : given.name, 'name') : '';
  return { kind, required: Object.freeze([...required]), specs, provided, name };
}

export function factoryKeyOf(kind: RegistrationKind, factory: unknown, options: AdapterOptions): Key {
  return keyOf(kind, checkClass(factory, kind === 'handler' ? 'The handler' : 'The factory'), options);
}
