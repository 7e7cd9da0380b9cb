import { badArgument, checkOptions } from '@adaptree/interface/internal';
import { MAX_ISSUES } from '../limits.js';

/** What `parse`, `safeParse` and `standardSchema` all take. */
export interface IssueOptions {
  /** After this many issues the rest of the input is left alone, and a last issue says so. The default is 1,000. */
  maxIssues?: number;
}

/** The options with their defaults. What is no object is not meant as options: `map` passes an index there. */
export function readOptions<Options extends IssueOptions>(
  given: Options | undefined,
  known: readonly (keyof Options & string)[],
): Partial<Options> & { maxIssues: number } {
  if (typeof given !== 'object' || given === null) return { maxIssues: MAX_ISSUES } as never;
  checkOptions(given, 'The options', known);
  const { maxIssues = MAX_ISSUES } = given;
  if (maxIssues !== Infinity && !(Number.isInteger(maxIssues) && maxIssues >= 1)) {
    throw badArgument('maxIssues', 'a whole number from 1, or Infinity', maxIssues);
  }
  return { ...given, maxIssues };
}
