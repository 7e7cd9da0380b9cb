import { badArgument, getOrCreate, tokensOf } from '@adaptree/interface/internal';
import { isOwnClass } from '../base/options.js';
import { tagOf } from '../values/shapes.js';

/** The rule has a key of its own, which leaves the name `pattern` to subclasses. `bind` copies it. */
const RULE = Symbol('pattern');

interface Patterned {
  pattern?: RegExp | string | null;
  [RULE]?: RegExp | string;
}

const usesOwnPattern = new WeakMap<object, boolean>();

/** A member that is only declared leaves no trace but its use, so the source is searched for that. */
function mentionsMember(source: string): boolean {
  const code = Array.from(tokensOf(source), ([token]) => token).join(' ');
  return /\bthis \. #?pattern(?![\w$])|[{,] pattern (?:[,:=][^{}]*)?} = this(?! \.)/.test(code);
}

/** Whether a user's class, or one of its bases, has a member `pattern`, and so gives the option its own meaning. */
function hasOwnPattern(Class: object): boolean {
  return getOrCreate(usesOwnPattern, Class, () => {
    for (let each = Class; !isOwnClass(each); each = Object.getPrototypeOf(each)) {
      if (mentionsMember(Function.prototype.toString.call(each))) return true;
    }
    return 'pattern' in Reflect.get(Class, 'prototype');
  });
}

/** Makes the option `pattern` a rule of a field that is being constructed, unless its class has its own use for it. */
export function adoptPattern(text: object): void {
  const field: Patterned = text;
  // A subclass's getter must not run yet: the fields that it reads are not set.
  if (!Object.hasOwn(field, 'pattern') || field.pattern == null || hasOwnPattern(field.constructor)) return;
  expressionOf(field.pattern);
  field[RULE] = field.pattern;
}

/** What must be found in the values of a text field. */
export function patternOf(field: object): RegExp | string | undefined {
  return (field as Patterned)[RULE];
}

/** A new expression for the option `pattern`, so that no `lastIndex` is shared. Text is read as JSON Schema reads it. */
export function expressionOf(pattern: RegExp | string): RegExp {
  if (tagOf(pattern) === 'RegExp') return new RegExp(pattern);
  const expected = 'a regular expression, or the text of one that is valid with the flag u';
  if (typeof pattern !== 'string') throw badArgument('pattern', expected, pattern);
  try {
    return new RegExp(pattern, 'u');
  } catch (error) {
    throw badArgument('pattern', expected, pattern, ` ${(error as Error).message}`);
  }
}

/** Why a text does not meet a pattern, if it does not. */
export function patternFault(pattern: RegExp | string, text: string): string | undefined {
  const expression = expressionOf(pattern);
  try {
    return expression.test(text) ? undefined : `The text must match the pattern ${expression}.`;
  } catch {
    // A repeated group takes room on the matcher's stack for each round.
    return `The text is too long to be matched with the pattern ${expression}.`;
  }
}
