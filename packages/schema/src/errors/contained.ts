import type { Invalid } from '@adaptree/interface';
import { abridge } from '@adaptree/interface/internal';
import type { Field } from '../base/field.js';
import { MAX_DEPTH } from '../limits.js';
import { ValidationError } from '../base/errors.js';
import { below, issueAt, listLines, MOST_LISTED, reasonOf, stepText } from './issues.js';
import type { Issue, Line, PathKey, Place } from './issues.js';

/** An error with where it was found in its container. An invariant's has the key `null`. */
export type Fault = readonly [key: PathKey | null, error: Invalid];

/** Each error keeps the first lines of its message, so that the next level's need not search the depths for them. */
const details = new WeakMap<Invalid, { faults: readonly Fault[]; lines: readonly Line[] }>();

function firstLines(faults: readonly Fault[]): Line[] {
  const lines: Line[] = [];
  for (const [key, error] of faults) {
    for (const [where, reason] of details.get(error)?.lines ?? [['', reasonOf(error)]]) {
      if (lines.push([abridge((key === null ? '' : stepText(key)) + where), reason]) > MOST_LISTED) return lines;
    }
  }
  return lines;
}

/** Something inside a collection, a mapping or an object is not valid. */
export class WrongContainedType extends ValidationError {
  override name: string = 'WrongContainedType';
  override readonly code: string = 'ERR_WRONG_CONTAINED_TYPE';
  /** The errors one level down. */
  readonly errors: readonly Invalid[];

  constructor(faults: readonly Fault[], field?: Field, value?: unknown) {
    const lines = firstLines(faults);
    super(
      `The contents are not valid:${listLines(lines.slice(0, MOST_LISTED), lines.length > MOST_LISTED)}`,
      field,
      value,
    );
    this.errors = faults.map(([, error]) => error);
    details.set(this, { faults, lines });
  }

  /** The problems at every level, with their paths from this error's value. */
  get issues(): Issue[] {
    return issuesOf(this);
  }
}

/** The fields or invariants of an `Object` field's value are not met. */
export class SchemaNotCorrectlyImplemented extends WrongContainedType {
  override name: string = 'SchemaNotCorrectlyImplemented';
  override readonly code: string = 'ERR_SCHEMA_NOT_CORRECTLY_IMPLEMENTED';

  /** The errors of the fields, by name. */
  get schemaErrors(): Map<string, Invalid> {
    return new Map(details.get(this)!.faults.filter((fault): fault is [string, Invalid] => fault[0] !== null));
  }

  /** The errors of the invariants, which run only if the fields pass. */
  get invariantErrors(): Invalid[] {
    return details.get(this)!.faults.flatMap(([key, error]) => (key === null ? [error] : []));
  }
}

/**
 * The innermost errors, in order. To keep the list in proportion to the data, an object that is reached again gets one
 * issue for all of its problems, and of the problems far beyond the limit of nesting only the first is given.
 */
export function issuesOf(top: Invalid): Issue[] {
  const issues: Issue[] = [];
  const opened = new Set<readonly Fault[]>();
  const pending: [Place, Invalid][] = [[undefined, top]];
  let hasDeepIssue = false;
  for (let next; (next = pending.pop());) {
    const [place, error] = next;
    const faults = details.get(error)?.faults;
    if (faults && !opened.has(faults)) {
      opened.add(faults);
      for (const [key, inner] of faults.toReversed()) pending.push([key === null ? place : below(place, key), inner]);
    } else {
      const isDeep = (place?.depth ?? 0) > 2 * MAX_DEPTH;
      if (!isDeep || !hasDeepIssue) issues.push(issueAt(place, error));
      hasDeepIssue ||= isDeep;
    }
  }
  return issues;
}
