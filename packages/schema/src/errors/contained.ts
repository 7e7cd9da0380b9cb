import type { Invalid } from '@adaptree/interface';
import { abridge } from '@adaptree/interface/internal';
import { ValidationError, type Field } from '../base/field.js';
import { MAX_DEPTH } from '../limits.js';
import { below, issueAt, listLines, MOST_LISTED, reasonOf, stepText } from './issues.js';
import type { Issue, Line, PathKey, Problem } from './issues.js';

/** An error with where it was found in its container. An invariant's has the key `null`, and may be about a field. */
export type Fault = readonly [key: PathKey | null, error: Invalid, about?: string];

/** Each error keeps the first lines of its message, so that the next level's need not search the depths for them. */
const details = new WeakMap<Invalid, { faults: readonly Fault[]; lines: readonly Line[] }>();

/** Holds faults for `problemsOf` alone. A real error, with its message and stack, costs too much at each level of deep data. */
export class BareFaults implements Invalid {
  declare readonly name: string;
  declare readonly message: string;
  declare readonly code: string;

  constructor(readonly faults: readonly Fault[]) {}
}

function linesOf(error: Invalid): readonly Line[] {
  if (error instanceof BareFaults) return [['', 'The contents are not valid.']];
  return details.get(error)?.lines ?? [['', reasonOf(error)]];
}

function firstLines(faults: readonly Fault[]): Line[] {
  const lines: Line[] = [];
  for (const [key, error, about] of faults) {
    const step = key ?? about;
    const start = step === undefined ? '' : stepText(step);
    for (const [where, reason] of linesOf(error)) {
      lines.push([abridge(start + where), reason]);
      if (lines.length > MOST_LISTED) return lines;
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
    return Array.from(problemsOf(this), ([place, error]) => issueAt(place, error));
  }
}

/** The fields or invariants of an `Object` field's value are not met. */
export class SchemaNotCorrectlyImplemented extends WrongContainedType {
  override name: string = 'SchemaNotCorrectlyImplemented';
  override readonly code: string = 'ERR_SCHEMA_NOT_CORRECTLY_IMPLEMENTED';

  /** The errors of the fields, by name. */
  get schemaErrors(): Map<string, Invalid> {
    return new Map(details.get(this)!.faults.flatMap(([key, error]) => (key === null ? [] : [[key as string, error]])));
  }

  /** The errors of the invariants, which run only if the fields pass. */
  get invariantErrors(): Invalid[] {
    return details.get(this)!.faults.flatMap(([key, error]) => (key === null ? [error] : []));
  }
}

/**
 * The innermost errors, in order. To keep the list in proportion to the data, an object that is reached again gets one
 * entry for all of its problems, and of the problems far beyond the limit of nesting only the first is given.
 */
export function* problemsOf(top: Invalid): Generator<Problem> {
  const opened = new Set<readonly Fault[]>();
  const pending: Problem[] = [[undefined, top]];
  let hasDeepProblem = false;
  while (pending.length > 0) {
    const [place, error] = pending.pop()!;
    const faults = error instanceof BareFaults ? error.faults : details.get(error)?.faults;
    if (faults && !opened.has(faults)) {
      opened.add(faults);
      for (const [key, inner, about] of faults.toReversed()) {
        const step = key ?? about;
        pending.push([step === undefined ? place : below(place, step), inner]);
      }
      continue;
    }
    const isDeep = (place?.depth ?? 0) > 2 * MAX_DEPTH;
    if (isDeep && hasDeepProblem) continue;
    hasDeepProblem ||= isDeep;
    yield [place, error instanceof BareFaults ? new SchemaNotCorrectlyImplemented(error.faults) : error];
  }
}
