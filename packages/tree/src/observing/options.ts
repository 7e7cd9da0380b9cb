import { badArgument, checkString, isObject } from '@adaptree/interface/internal';
import { baseNames } from '../structure/list-node.js';
import { rules, type Level, type Rule } from './rules.js';

/** What `Observed` takes. */
export interface ObservedOptions {
  /** Its name. By default it has none, which is `''`. */
  name?: string;
}

/** What an observer takes among its children. A level that is left out follows the rule's default. */
export interface ObserverOptions extends ObservedOptions {
  /** Its level of `StrictIndex`. */
  strictIndex?: Level | boolean;
  /** Its level of `MultiParent`. */
  multiParent?: Exclude<Level, 'warn'> | boolean;
  /** Its level of `NameConflict`. */
  nameConflict?: Exclude<Level, 'warn'> | boolean;
  /** Its level of `RedundantAdd`. */
  redundantAdd?: Level | boolean;
}

/** Of this realm or another, or without a prototype. */
export function isPlainObject(value: unknown): boolean {
  if (!isObject(value)) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

export function applyOptions(observer: { setLevel(rule: Rule, level: Level | boolean): void }, options: object): void {
  for (const [option, value] of Object.entries(options)) {
    const rule = rules.get(option);
    if (option === 'name') baseNames.set(observer, checkString(value ?? '', 'The name'));
    else if (rule) observer.setLevel(rule, value);
    else throw badArgument('An option of an observer', `one of name, ${[...rules.keys()].join(', ')}`, option);
  }
}
