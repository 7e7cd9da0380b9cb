import { classImplements, isInterface, type Interface } from '@adaptree/interface';
import { Field } from '../base/field.js';
import type { Flag } from '../base/types.js';
import { ownFields } from '../base/options.js';
import { IContainer, IField, IIterable } from '../basic/markers.js';
import { define } from '../define.js';
import { NotAnInterface } from '../errors/interfaces.js';
import { NotAContainer, NotAnIterator } from '../errors/values.js';
import { hasMethod, isPlainObject } from '../values/shapes.js';

/** An `InterfaceField`. */
export const IInterfaceField: Interface<Field<Interface, boolean, boolean>> = /* @__PURE__ */ define(
  'IInterfaceField',
  [IField],
);

/** Anything that can be asked what it holds: an iterable, a plain object, or an object with `has` or `includes`. */
export class Container<
  Required extends Flag = Flag,
  Fixed extends Flag = Flag,
  T = object | string,
  Default = unknown,
> extends Field<T, Required, Fixed, Default> {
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
export class IterableField<
  Required extends Flag = Flag,
  Fixed extends Flag = Flag,
  Default = unknown,
> extends Container<Required, Fixed, Iterable<unknown>, Default> {
  protected override checkKind(value: unknown): void {
    super.checkKind(value);
    if (!hasMethod(value, Symbol.iterator)) throw new NotAnIterator('The value must be iterable.', this, value);
  }
}
classImplements(IterableField, IIterable);

/** An interface. */
export class InterfaceField<Required extends Flag = Flag, Fixed extends Flag = Flag, Default = unknown> extends Field<
  Interface,
  Required,
  Fixed,
  Default
> {
  protected override _validate(value: Interface): void {
    if (!isInterface(value)) throw new NotAnInterface(this, value);
    super._validate(value);
  }
}
classImplements(InterfaceField, IInterfaceField);

ownFields([Container, IterableField, InterfaceField]);
