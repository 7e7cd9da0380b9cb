import { ConstraintNotSatisfied, standardSchema, TextLine, toJSONSchema } from 'adaptree/schema';
import { schemaWith, verdict } from '../testing/outcomes.js';

const fits = (mask: string, text: string) => text.replace(/\d/g, '#') === mask;

class Declared extends TextLine {
  declare pattern: string;
  override constraint(text: string) {
    return fits(this.pattern, text);
  }
}
class Inherited extends Declared {}
class Destructured extends TextLine {
  declare pattern: string;
  override constraint(text: string) {
    const { pattern } = this;
    return fits(pattern, text);
  }
}
class Private extends TextLine {
  #pattern: string;
  constructor(options) {
    super(options);
    this.#pattern = options.pattern;
  }
  override constraint(text: string) {
    return fits(this.#pattern, text);
  }
}
class Getter extends TextLine {
  #mask = '(##';
  get pattern() {
    return this.#mask;
  }
}

describe('a subclass with a member called pattern', () => {
  test.each([Declared, Inherited, Destructured, Private])('gives the option its own meaning: %p', (Class) => {
    const field = new Class({ pattern: '(##' });
    expect([verdict(field, '(12'), verdict(field, '12')]).toEqual(['ok', 'ConstraintNotSatisfied']);
  });

  test('is not asked for it while it is constructed', () => {
    expect(verdict(new Getter({ pattern: 'a' }), 'b')).toBe('ok');
  });

  test('gets no rule from it, in the Standard Schema or in JSON Schema', () => {
    class Hinted extends TextLine {
      pattern = 'dd/mm';
    }
    const iface = schemaWith({ a: new Hinted() });
    expect(standardSchema(iface)['~standard'].validate({ a: '01/02' })).toEqual({ value: { a: '01/02' } });
    expect(JSON.stringify(toJSONSchema(iface))).not.toContain('dd/mm');
  });
});

test('a subclass without such a member has the rule that it passes on', () => {
  class Slug extends TextLine {
    constructor(options) {
      // The words this.pattern in a comment make no member.
      super({ pattern: options.pattern ?? /^[a-z]+$/ });
    }
  }
  expect(verdict(new Slug({}), 'a')).toBe('ok');
  expect(() => new Slug({}).bind({}).validate('A')).toThrow(ConstraintNotSatisfied);
});
