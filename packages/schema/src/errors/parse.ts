import type { Interface } from '@adaptree/interface';
import { abridge } from '@adaptree/interface/internal';
import { ValidationError } from '../base/field.js';
import { listLines, MOST_LISTED, stepText, type Issue, type Line } from './issues.js';

/** `parse` or `create` could not make a valid object of its input. */
export class ParseError extends ValidationError {
  override name: string = 'ParseError';
  override readonly code: string = 'ERR_PARSE';

  constructor(
    /** The interface that the object was to provide. */
    readonly schema: Interface,
    /** The problems, each with its path. */
    readonly issues: readonly Issue[],
    input?: unknown,
  ) {
    const lines = issues
      .slice(0, MOST_LISTED)
      .map(({ path, message }): Line => [abridge(path.map(stepText).join('')), message]);
    super(`The input is not a valid ${schema.name}:${listLines(lines, issues.length > MOST_LISTED)}`, undefined, input);
  }
}
