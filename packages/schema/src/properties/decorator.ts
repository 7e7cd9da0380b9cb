import { InvalidArgumentError, type Attribute } from '@adaptree/interface';
import type { Field } from '../base/field.js';
import { checkField, getterAndSetter } from './getter-and-setter.js';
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

/** Makes an `accessor` a field property: `@fieldProperty(IPage.get('title')) accessor title!: string`. */
export function fieldProperty(field: Attribute | undefined): FieldPropertyDecorator {
  const checked = checkField(field);
  function decorate(target: object, context?: string | DecoratorContext, descriptor?: LegacyDescriptor): object {
    if (typeof context === 'string') return decorateLegacy(checked, target, context, descriptor);
    if (context) return decorateStandard(checked, context);
    throw new InvalidArgumentError(
      '@fieldProperty was compiled as a decorator of the 2018 proposal. Set "experimentalDecorators": true in ' +
        'tsconfig.json for Next.js and SWC, or version "2023-11" for Babel, or use withFieldProperties() instead.',
    );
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
