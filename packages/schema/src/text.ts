import { ConstraintNotSatisfied, WrongType } from './errors.js';
import { Field } from './field.js';

/** A string. */
export class Text extends Field {
  protected override check(value: unknown): void {
    if (typeof value !== 'string') throw new WrongType('The value must be text.', this, value);
  }
}

/** A string without line breaks. */
export class TextLine extends Text {
  protected override check(value: unknown): void {
    super.check(value);
    if (/[\n\r]/.test(value as string)) throw new ConstraintNotSatisfied('The text must be one line.', this, value);
  }
}
