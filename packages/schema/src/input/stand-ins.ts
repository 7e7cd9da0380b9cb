// A form says things that JSON data cannot. These stand for them in the data that a form is shaped into.
import type { PathKey } from '../errors/issues.js';
import type { Task } from '../values/task.js';

/** A value that is given in a way that has no meaning. */
export class Refusal {
  constructor(readonly reason: string) {}
}

/** The items of a collection. The first of them had these numbers in their inputs' names. */
export class Rows {
  constructor(
    readonly items: readonly unknown[],
    readonly numbers: readonly PathKey[],
  ) {}
}

/** The entries of a mapping, in the order of their inputs. An object would sort the keys that are numbers. */
export class Entries {
  constructor(readonly entries: readonly (readonly [string, unknown])[]) {}
}

/** An object of which nothing was filled in. It is its default, changed by what such a form still says. */
export class AmendedDefault {
  constructor(readonly amend: (value: unknown) => Task<unknown>) {}
}

/** An input that holds white space at most. What that means depends on the bound field. */
export class BlankInput {
  constructor(readonly text: string) {}
}

export const EMPTY_INPUT = /* @__PURE__ */ new BlankInput('');
