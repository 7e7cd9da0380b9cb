import type { Interface } from '@adaptree/interface';
import { invariantsOf } from '@adaptree/interface/internal';
import { Bool } from '../basic/bool.js';
import { Choice } from '../fields/choice.js';
import { Sequence } from '../fields/collections.js';
import { Field } from '../base/field.js';
import { lengthOf } from '../basic/length.js';
import { patternFault, patternOf } from '../basic/pattern.js';
import { ObjectField, schemaOf } from '../fields/object.js';
import { Text, TextLine } from '../basic/text.js';
import { Float, Int } from '../basic/numbers.js';
import { readProperty } from '../values/shapes.js';
import { propertyFields, usesContext } from '../validation/members.js';
import { invariantFaults } from '../validation/objects.js';
import { unreadFault } from '../validation/records.js';
import { Walk } from '../validation/walk.js';
import { SimpleVocabulary } from '../vocabularies/simple.js';
import { screenJSON } from './json-input.js';
import { isRecursive } from './reach.js';

const HOOKS = [
  'bind',
  'validate',
  '_validate',
  'checkConstraint',
  'typeFault',
  'isMissing',
  'isAtMost',
  'checkContents',
  '_type',
];
const MOST_COMPARED = 8;

/** Whether a field validates just as the instances of a class do, with no rule of the user's. */
function actsAs<F extends Field>(field: Field, Class: { prototype: F }): field is F {
  return HOOKS.every((name) => Reflect.get(field, name) === Reflect.get(Class.prototype, name));
}

/** Whether the general validation accepts a value. If user code throws, that validation decides what it means. */
function passes(field: Field, context: object, value: unknown): boolean {
  try {
    const walk = new Walk({ maxFaults: 0, screen: screenJSON });
    return walk.judge(usesContext(field) ? field.bind(context) : field, value) === undefined;
  } catch {
    return false;
  }
}

function offers(field: Choice, value: unknown): boolean {
  return field['offers'](value);
}

function isOneLine(text: string): boolean {
  if (text.length > 24) return !text.includes('\n') && !text.includes('\r');
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code <= 13 && (code === 10 || code === 13)) return false;
  }
  return true;
}

/** A text has between half as many code points as it has units and as many, which mostly settles it. */
function fitsText(text: string, least: number, most: number): boolean {
  if (text.length >= 2 * least && text.length <= most) return true;
  const length = lengthOf(text);
  return length >= least && length <= most;
}

/**
 * Writes functions that say yes to valid data. They say no wherever they are not sure, and the general validation then
 * has the last word. The source holds nothing from the user: names, fields and values reach it as constants.
 */
class Compiler {
  readonly constants: unknown[] = [];
  readonly functions: string[] = [];
  private readonly written = new Map<Interface, string>();

  constant(value: unknown): string {
    return `c${this.constants.push(value) - 1}`;
  }

  /** An expression for whether `v` has valid fields and, if wanted, meets the invariants. */
  object(schema: Interface, withInvariants: string): string {
    if (!this.written.has(schema)) {
      const checks = propertyFields(schema).map(([name, field]) => {
        const read = name in Object.prototype ? `readProperty(o, ${this.constant(name)})` : `o[${this.constant(name)}]`;
        return `v = ${read}; if (!(${this.value(field)})) return false; if (v !== undefined) isRead = true;`;
      });

      const verdict = `isRead || !unreadFault(${this.constant(schema)}, o)`;
      this.written.set(schema, this.define('o', `let v, isRead = false; ${checks.join('\n')} return ${verdict};`));
    }
    const fields = `typeof v === 'object' && v !== null && !Array.isArray(v) && ${this.written.get(schema)}(v)`;
    if (invariantsOf(schema).length === 0) return fields;
    return `${fields} && (!${withInvariants} || invariantFaults(${this.constant(schema)}, v).length === 0)`;
  }

  private define(parameters: string, body: string): string {
    const name = `f${this.functions.length}`;
    this.functions.push(`const ${name} = (${parameters}) => { ${body} };`);
    return name;
  }

  /** An expression for whether `v` fits a field of the object `o`. It reads the field's options as they are then. */
  private value(field: Field): string {
    const f = this.constant(field);
    const general = `passes(${f}, o, v)`;
    const present = this.present(field, f);
    if (!present) return general;
    const { constraint } = (actsAs(field, TextLine) ? TextLine : Field).prototype;
    const simple = `${f}.constraint === ${this.constant(constraint)} && ${f}.missingValue === null`;
    return `${simple} ? (v === undefined || v === null ? !${f}.required : ${present}) : ${general}`;
  }

  private present(field: Field, f: string): string | undefined {
    const pattern = patternOf(field);
    const matches = pattern === undefined ? 'true' : `!patternFault(${this.constant(pattern)}, v)`;
    const text = `typeof v === 'string' && fitsText(v, ${f}.minLength, ${f}.maxLength ?? Infinity) && ${matches}`;
    const within = (bound: string, sign: string) =>
      `(${bound} == null || (typeof ${bound} !== 'object' && v ${sign} ${bound}))`;
    const bounded = `${within(`${f}.min`, '>=')} && ${within(`${f}.max`, '<=')}`;
    if (actsAs(field, Text)) return text;
    if (actsAs(field, TextLine)) return `${text} && isOneLine(v)`;
    if (actsAs(field, Bool)) return `typeof v === 'boolean'`;
    if (actsAs(field, Int)) return `Number.isSafeInteger(v) && ${bounded}`;
    if (actsAs(field, Float)) return `Number.isFinite(v) && ${bounded}`;
    if (actsAs(field, Choice) && !field['needsContext']()) return this.choice(field, f);
    if (actsAs(field, ObjectField)) {
      const schema = schemaOf(field);
      return `${f}.schema === ${this.constant(schema)} && ${this.object(schema, `${f}.validateInvariants`)}`;
    }
    if (!actsAs(field, Sequence)) return undefined;
    const { valueType } = field;
    const loop =
      valueType &&
      `for (let i = 0; i < list.length; i++) { const v = list[i]; if (!(${this.value(valueType)})) return false; }`;
    const items = this.define('list, o', `${loop ?? ''} return true;`);
    const length = `v.length >= ${f}.minLength && v.length <= (${f}.maxLength ?? Infinity)`;
    const isSame = `${f}.valueType === ${this.constant(valueType)}`;
    return `${f}.unique ? passes(${f}, o, v) : Array.isArray(v) && ${length} && ${isSame} && ${items}(v, o)`;
  }

  private choice(field: Choice, f: string): string {
    const { vocabulary } = field;
    const isShort =
      vocabulary?.constructor === SimpleVocabulary && (vocabulary as SimpleVocabulary).size <= MOST_COMPARED;
    const values = isShort
      ? Array.from(vocabulary as SimpleVocabulary, (term) => `v === ${this.constant(term.value)}`)
      : [];
    return `${f}.vocabulary === ${this.constant(vocabulary)} && (${[...values, `offers(${f}, v)`].join(' || ')})`;
  }
}

let compiledCount = 0;

/** A validator that answers for valid data itself, and asks `general` about the rest. Where `eval` is forbidden, it is `general`. */
export function compile<Result>(schema: Interface, general: (data: unknown) => Result): (data: unknown) => Result {
  // Only the general validation ends cycles and keeps off the stack.
  if (isRecursive(schema)) return general;
  const compiler = new Compiler();
  const isValid = compiler.object(schema, 'true');

  const helpers = {
    general,
    passes,
    offers,
    isOneLine,
    fitsText,
    patternFault,
    readProperty,
    invariantFaults,
    unreadFault,
    constants: compiler.constants,
  };
  const source = [
    // Engines share what they learn between functions with the same source, which would slow each of them down.
    `'use strict'; // ${compiledCount++}`,
    `const { ${Object.keys(helpers)} } = helpers;`,
    ...compiler.constants.map((_, index) => `const c${index} = constants[${index}];`),
    ...compiler.functions,
    `return (v) => ${isValid} ? { value: v } : general(v);`,
  ];
  try {
    return new Function('helpers', source.join('\n'))(helpers);
  } catch (error) {
    if ((error as Error).name === 'SyntaxError') throw error;
    return general;
  }
}
