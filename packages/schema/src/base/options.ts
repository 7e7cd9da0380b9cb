import { InvalidArgumentError } from '@adaptree/interface';
import { checkObject } from '@adaptree/interface/internal';

/** Our own field classes, each with the options that it adds. A user's subclass may have any others, in any spelling. */
const addedOptions = new Map<object, readonly string[]>();

/** Names classes as ours, with the options that they add to those of their base. */
export function ownFields(classes: readonly object[], options: readonly string[] = []): void {
  for (const Class of classes) addedOptions.set(Class, options);
}

/** Whether a class of fields is ours, and not a user's subclass. */
export function isOwnClass(Class: object): boolean {
  return addedOptions.has(Class);
}

/** Whether a field is of one of our own classes, and not of a user's subclass. */
export function isOwnField(field: object): boolean {
  return addedOptions.has(field.constructor);
}

/** A misspelt option would be lost without a word, and its rule with it. */
function refuseMisspelt(Class: object, options: object): void {
  for (const key of Object.keys(options)) {
    const letters = key.replace(/(?!^)[_-]/g, '').toLowerCase();
    for (let each = Class; each; each = Object.getPrototypeOf(each)) {
      const right = addedOptions.get(each)?.find((name) => name.toLowerCase() === letters);
      if (right && !(right in options)) throw new InvalidArgumentError(`Write the option ${key} as ${right}.`);
    }
  }
}

/** The options in a constructor's arguments. A text before them is the title, a blank line, and the description. */
export function optionsFrom(Class: object, first: unknown, second: unknown): object {
  const isText = typeof first === 'string';
  const options = checkObject(isText ? second : first, "A field's options");
  if (addedOptions.has(Class)) refuseMisspelt(Class, options);
  if (!isText) return options;
  const [title, ...paragraphs] = first.trim().split(/\r?\n\s*\n/);
  return { title, description: paragraphs.join('\n\n'), ...options };
}
