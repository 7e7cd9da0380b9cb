import { classImplements, isInterface, type Interface } from '@adaptree/interface';
import { NotAnInterface } from '../errors/interfaces.js';
import { NotAContainer, NotAnIterator } from '../errors/values.js';
import { IContainer, IInterfaceField, IIterable } from '../markers.js';
import { hasMethod, isPlainObject } from '../shapes.js';
import { Field } from './field.js';
import type { Flag } from './types.js';

/** Anything that can be asked what it holds: an iterable, a plain object, or an object with `has` or `includes`. */
export class Container<Required extends Flag = Flag, Fixed extends Flag = Flag, T = object | string> extends Field<
  T,
  Required,
  Fixed
> {
  protected override _validate(value: T): void {
    this.checkKind(value);
    super._validate(value);
  }

  protected checkKind(value: unknown): void {
    if (isPlainObject(value) || ['has', 'includes', Symbol.iterator].some((name) => hasMethod(value, name))) return;
    throw new NotAContainer('The value must be a container.', this, value);
  }
}
classImplements(Container, IContainer);

/** Anything that `for…of` takes. Validation does not iterate over it. */
export class IterableField<Required extends Flag = Flag, Fixed extends Flag = Flag> extends Container<
  Required,
  Fixed,
  Iterable<unknown>
> {
  protected override checkKind(value: unknown): void {
    super.checkKind(value);
    if (!hasMethod(value, Symbol.iterator)) throw new NotAnIterator('The value must be iterable.', this, value);
  }
}
classImplements(IterableField, IIterable);

/** An interface. */
export class InterfaceField<Required extends Flag = Flag, Fixed extends Flag = Flag> extends Field<
  Interface,
  Required,
  Fixed
> {
  protected override _validate(value: Interface): void {
    if (!isInterface(value)) throw new NotAnInterface(this, value);
    super._validate(value);
  }
}
classImplements(InterfaceField, IInterfaceField);
