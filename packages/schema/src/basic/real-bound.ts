import type { Flag } from '../base/types.js';
import type { RealNumber } from '../values/number-kinds.js';
import { readFloat, readInteger, tidy, whyUnreadable } from './number-literals.js';
import { NumericField } from './numbers.js';
import type { Refuse } from './orderable.js';

/** The `min` or `max` of a number field. It takes a real number of any kind, and reads those that need no library. */
export class RealBound<Required extends Flag = Flag> extends NumericField<RealNumber, Required, Flag> {
  protected override typeFault(value: unknown): string | false {
    return this.boundFault(value);
  }

  protected override read(text: string, refuse: Refuse): RealNumber {
    const literal = tidy(text);
    return readInteger(literal) ?? readFloat(literal) ?? refuse(whyUnreadable(text, 'a number'));
  }
}
