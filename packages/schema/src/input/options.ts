import { badArgument, checkOptions } from '@adaptree/interface/internal';
import { MAX_FORM_OBJECTS, MAX_ISSUES } from '../limits.js';

/** What `parse`, `safeParse` and `standardSchema` all take. */
export interface IssueOptions {
  /** After this many issues the rest of the input is left alone, and a last issue says so. The default is 1,000. */
  maxIssues?: number;
  /** A `FormData` or `URLSearchParams` whose names spell more objects than this is refused. The default is 150,000. */
  maxFormObjects?: number;
  /**
   * An input with more different durations than this is refused. The default is 10,000, and
   * where the runtime has a `Temporal` of its own there is no limit.
   */
  maxDurations?: number;
}

/** The default of `maxDurations` is left open, as `Temporal` may be installed after a schema is made. */
export interface Limits {
  readonly maxIssues: number;
  readonly maxFormObjects: number;
  readonly maxDurations: number | undefined;
}

export const LIMIT_NAMES = ['maxIssues', 'maxFormObjects', 'maxDurations'] as const;

function checkLimit(name: string, limit: number): number {
  if (limit === Infinity || (Number.isInteger(limit) && limit >= 1)) return limit;
  throw badArgument(name, 'a whole number from 1, or Infinity', limit);
}

/** The options with their defaults. What is no object is not meant as options: `map` passes an index there. */
export function readOptions<Options extends IssueOptions>(
  given: Options | undefined,
  known: readonly (keyof Options & string)[],
): Partial<Options> & Limits {
  if (typeof given !== 'object' || given === null) {
    return { maxIssues: MAX_ISSUES, maxFormObjects: MAX_FORM_OBJECTS } as never;
  }
  checkOptions(given, 'The options', known);
  const { maxIssues = MAX_ISSUES, maxFormObjects = MAX_FORM_OBJECTS, maxDurations } = given;
  return {
    ...given,
    maxIssues: checkLimit('maxIssues', maxIssues),
    maxFormObjects: checkLimit('maxFormObjects', maxFormObjects),
    maxDurations: maxDurations === undefined ? undefined : checkLimit('maxDurations', maxDurations),
  };
}
