import { badArgument } from '@adaptree/interface/internal';
import type { TreeError } from '../errors.js';
import { afterChange } from '../structure/change.js';
import { Slot } from '../structure/slot.js';

/** Let it pass. */
export const IGNORE = 'ignore';
/** Let it pass, with a line through `console.warn`. */
export const WARN = 'warn';
/** Refuse it. */
export const ERROR = 'error';

/** What happens when a rule is broken. */
export type Level = typeof IGNORE | typeof WARN | typeof ERROR;

/** Something that an observer may or may not tolerate. `L` is the levels that it can have. */
export interface Rule<L extends Level = Level> {
  /** What messages call it. */
  readonly name: string;
  /** The level for every observer that has none of its own. `true` is `ERROR`, and `false` is `IGNORE`. */
  get level(): L;
  set level(level: L | boolean);
}

const allowedLevels = new Map<Rule, readonly Level[]>();

export function checkLevel(rule: Rule, given: unknown): Level {
  const allowed = allowedLevels.get(rule);
  if (!allowed) throw badArgument('The rule', 'StrictIndex, MultiParent, NameConflict or RedundantAdd', rule);
  let level = given as Level;
  if (typeof given === 'boolean') level = given ? ERROR : IGNORE;
  if (allowed.includes(level)) return level;
  throw badArgument(`The level of ${rule.name}`, allowed.map((each) => each.toUpperCase()).join(' or '), given);
}

function defineRule<L extends Level>(name: string, initial: NoInfer<L>, allowed: readonly L[]): Rule<L> {
  let current = initial;
  const rule: Rule<L> = {
    name,
    get level(): L {
      return current;
    },
    set level(level: L | boolean) {
      current = checkLevel(rule, level) as L;
    },
  };
  allowedLevels.set(rule, allowed);
  return rule;
}

/** A selector finds nothing. By default `IGNORE`. */
export const StrictIndex: Rule = defineRule('StrictIndex', IGNORE, [IGNORE, WARN, ERROR]);
/** A child gets a second parent. By default `ERROR`; the old parents and the new must all allow it. */
export const MultiParent: Rule<typeof IGNORE | typeof ERROR> = defineRule('MultiParent', ERROR, [IGNORE, ERROR]);
/** Two children have the same name. By default `ERROR`. Children without a name never conflict. */
export const NameConflict: Rule<typeof IGNORE | typeof ERROR> = defineRule('NameConflict', ERROR, [IGNORE, ERROR]);
/** A child is added again, which changes nothing. By default `WARN`. */
export const RedundantAdd: Rule = defineRule('RedundantAdd', WARN, [IGNORE, WARN, ERROR]);

/** The rules, by the names of their options. */
export const rules = new Map<string, Rule>([
  ['strictIndex', StrictIndex],
  ['multiParent', MultiParent],
  ['nameConflict', NameConflict],
  ['redundantAdd', RedundantAdd],
]);

/** An observer's own levels, by the name of the rule. */
export const ownLevels = new Slot<Map<string, Level>>('levels');

export function levelOf(observer: object, rule: Rule): Level {
  return ownLevels.get(observer)?.get(rule.name) ?? checkLevel(rule, rule.level);
}

/** Reacts to a broken rule. A warning waits for the change, which may yet be refused. */
export function breach(observer: object, rule: Rule, createError: () => TreeError): void {
  const level = levelOf(observer, rule);
  if (level === ERROR) throw createError();
  if (level === WARN) afterChange(() => console.warn(`${rule.name}: ${createError().message}`));
}
