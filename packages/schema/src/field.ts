import { Attribute } from '@adaptree/interface';
import { RequiredMissing } from './errors.js';

/** What every field takes. */
export interface FieldOptions {
  title?: string;
  description?: string;
  required?: boolean;
}

/** A member of an interface whose values can be validated. */
export class Field extends Attribute {
  readonly title: string;

  constructor({ title = '', description = '', required = true }: FieldOptions = {}) {
    super(description, required);
    this.title = title;
  }

  /** Throws a `ValidationError` if the value does not fit. */
  validate(value: unknown): void {
    if (value !== null && value !== undefined) this.check(value);
    else if (this.required) throw new RequiredMissing('A value is required.', this, value);
  }

  protected check(_value: unknown): void {}
}
