import { isObject } from '@adaptree/interface/internal';
import type { Field } from '../base/field.js';
import type { Flag } from '../base/types.js';
import { lengthOf, MinMaxLen } from '../basic/length.js';
import { IField } from '../basic/markers.js';
import { checkNested, type Verdict, type Walk } from '../validation/walk.js';
import type { GeneratorTask } from '../values/task.js';
import { sameValue } from '../values/value-ids.js';
import { ObjectField } from './object.js';
import { checkPart, describePart, overlay, unshare } from './parts.js';

/** Describes `valueType` or `keyType`, in the schema of a field's options. */
export function partOption(title: string): Field {
  return new ObjectField({ title, schema: IField, required: false });
}

/** What collections and mappings share: a field for their values, which is bound with them. */
export abstract class CompositeField<
  T,
  Value extends Field,
  Required extends Flag,
  Fixed extends Flag,
  Default = unknown,
> extends MinMaxLen<T, Required, Fixed, Default> {
  /** Exists in types only. */
  declare readonly '~inner': Value['~inner'];
  /** The field that each value must fit. A subclass may fix it. */
  declare valueType: Value | undefined;

  override bind(context: unknown): this {
    const bound = super.bind(context);
    overlay(bound, 'valueType', this.valueType?.bind(context));
    return bound;
  }

  override getExtraDocLines(): string[] {
    return [...super.getExtraDocLines(), ...describePart('Value type', this.valueType)];
  }

  protected override prepare(): void {
    super.prepare();
    checkPart(this.valueType, 'valueType');
  }

  protected override needsContext(): boolean {
    return !!this.valueType?.['needsContext']?.();
  }

  /** A `missingValue` such as `[]` stands for every value that equals it. */
  protected override isMissing(value: unknown): boolean {
    const { missingValue } = this;
    if (super.isMissing(value)) return true;
    if (!isObject(missingValue) || !isObject(value)) return false;
    return lengthOf(value) === lengthOf(missingValue) && sameValue(value, missingValue);
  }

  /** One that could be filled, such as `[]`, is copied. A marker of another type is known by its identity. */
  protected override newMissingValue(): unknown {
    const { missingValue } = this;
    if (!isObject(missingValue) || this.typeFault(missingValue)) return missingValue;
    const copy = unshare(this, missingValue);
    return this.isMissing(copy) ? copy : missingValue;
  }

  /** Tells a walk that nothing follows the check of the contents, unless a subclass overrides `_validate`. */
  protected get deferringValidate(): unknown {
    return CompositeField.prototype._validate;
  }

  protected override _validate(value: T): void {
    checkNested(
      this,
      () => super._validate(value),
      (walk) => this.checkContents(value, walk),
    );
  }

  protected abstract checkContents(value: T, walk: Walk): GeneratorTask<Verdict>;
}
