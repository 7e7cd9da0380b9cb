import { InvalidArgumentError, type Attribute } from '@adaptree/interface';
import type { Field } from '../base/field.js';
import { definesClassField } from './class-fields.js';
import { checkField, getterAndSetter } from './getter-and-setter.js';
import { checkHiddenMember } from './hidden-members.js';
import { showInJSON } from './to-json.js';

/** Works as a standard decorator, and under `experimentalDecorators`. */
export interface FieldPropertyDecorator {
  <This, Value>(
    target: ClassAccessorDecoratorTarget<This, Value>,
    context: ClassAccessorDecoratorContext<This, Value>,
  ): ClassAccessorDecoratorResult<This, Value>;
  (prototype: object, name: string, descriptor?: PropertyDescriptor): void;
}

/** For a class field, Babel's legacy decorators hand over the initializer instead of running it. */
interface LegacyDescriptor extends PropertyDescriptor {
  initializer?: (() => unknown) | null;
}

/** A member of a class, as the decorators of the 2018 proposal take and give it. Next.js compiles to these by default. */
interface Element {
  kind: string;
  key: unknown;
  placement: 'own' | 'prototype' | 'static';
  descriptor: PropertyDescriptor;
  initializer?: () => unknown;
  finisher?: (Class: { prototype: object }) => void;
}

/**
 * Makes an `accessor` a field property.
 *
 * @example
 * ```ts
 * import { fieldProperty, Int } from 'adaptree/schema';
 *
 * class Order {
 *   @fieldProperty(new Int({ min: 1 })) accessor count = 1;
 * }
 *
 * new Order().count = 0; // throws TooSmall
 * ```
 */
export function fieldProperty(field: Attribute | undefined): FieldPropertyDecorator {
  const checked = checkField(field);
  function decorate(target: object, context?: string | DecoratorContext, descriptor?: LegacyDescriptor): object {
    if (typeof context === 'string') return decorateLegacy(checked, target, context, descriptor);
    return context ? decorateStandard(checked, context) : decorateElement(checked, target as Element);
  }
  return decorate as FieldPropertyDecorator;
}

function decorateStandard(field: Field, context: DecoratorContext): ClassAccessorDecoratorResult<object, unknown> {
  if (context.kind !== 'accessor' || typeof context.name !== 'string' || context.private) {
    throw new InvalidArgumentError(`@fieldProperty needs a public accessor with a name, as in "accessor title".`);
  }
  const { get, set, initialize } = getterAndSetter(field, context.name);
  function init(this: object, value: unknown): undefined {
    initialize(this, value);
  }
  return { get, set, init };
}

function decorateLegacy(
  field: Field,
  prototype: object,
  name: string,
  original?: LegacyDescriptor,
): PropertyDescriptor {
  if (!original && definesClassField(prototype, name)) {
    throw new InvalidArgumentError(
      `@fieldProperty cannot work on the class field ${name}, which hides it. Write "declare ${name}", ` +
        'or set "useDefineForClassFields": false in tsconfig.json.',
    );
  }
  checkHiddenMember(prototype, name, field);
  function initialOf(object: object): unknown {
    if (original?.initializer) return original.initializer.call(object);
    try {
      return original?.get?.call(object);
    } catch {
      // An accessor's initializer writes straight to its private member, which a copy does not have.
      return undefined;
    }
  }
  const { get, set } = getterAndSetter(field, name, initialOf);
  showInJSON(prototype);
  return { get, set, configurable: true };
}

function decorateElement(field: Field, { kind, key, placement, initializer }: Element): Element {
  if (kind !== 'field' || typeof key !== 'string' || placement !== 'own') {
    throw new InvalidArgumentError(
      '@fieldProperty was compiled as a decorator of the 2018 proposal, where it needs a plain public field, as in "title!: string". ' +
        'Write that, or set Babel\'s decorators to version "2023-11", or use withFieldProperties().',
    );
  }
  const { get, set } = getterAndSetter(field, key, (object) => initializer?.call(object));
  return {
    kind: 'method',
    key,
    placement: 'prototype',
    descriptor: { get, set, configurable: true },
    finisher({ prototype }) {
      checkHiddenMember(prototype, key, field);
      showInJSON(prototype);
    },
  };
}
