import { Invalid, type Interface } from '@adaptree/interface';
import { InvalidValue, StopValidation } from '../base/errors.js';
import type { Fault } from '../errors/contained.js';
import { Field } from '../base/field.js';
import { MAX_OVERRIDE_DEPTH } from '../limits.js';
import { complete, type Task } from '../values/task.js';
import { ValueIds } from '../values/value-ids.js';
import { sparingTraces } from './traces.js';

/** What validation found: an error, or nothing. */
export type Verdict = Invalid | undefined;

/**
 * The field whose `validate` a walk is calling. That method is public and takes the value alone, so this is how the
 * walk and the field find each other.
 */
interface Visit {
  readonly field: Field;
  readonly walk: Walk;
  /** Whether nothing follows the check of the contents, which can then be left to the walk. */
  readonly canDefer: boolean;
  contents?: Task<Verdict>;
}

let current: Visit | undefined;

/** The `_validate` methods that end with `checkNested`. */
export const deferrable = new WeakSet<object>();

/** The faults of an object. Those of its fields are `undefined` while they are being checked. */
export interface Findings {
  fields?: readonly Fault[];
  invariants?: readonly Fault[];
}

/** One validation of a whole graph. */
export class Walk {
  /** What is known of each object that was reached, by schema. */
  readonly objects = new Map<Interface, Map<unknown, Findings>>();
  private valueIds: ValueIds | undefined;
  private openCalls = 0;
  private faultCount = 0;

  constructor(
    /** Whether nested objects need not declare their schemas. */
    readonly isPlainData = false,
  ) {}

  /** One table for the whole walk, so that nested unique collections are not numbered again at each level. */
  get ids(): ValueIds {
    return (this.valueIds ??= new ValueIds());
  }

  /** Validates a value as far as that takes no descent, and gives the verdict or the task that will. */
  begin(field: Field, value: unknown): Verdict | Task<Verdict> {
    if (this.openCalls > MAX_OVERRIDE_DEPTH) {
      const reason = `The nesting is too deep: fields that override validation nest ${MAX_OVERRIDE_DEPTH} levels at most.`;
      return new InvalidValue(reason, field, value);
    }
    const outer = current;
    const canDefer = field.validate === Field.prototype.validate && deferrable.has(field['_validate']);
    const visit: Visit = (current = { field, walk: this, canDefer });
    this.openCalls++;
    try {
      sparingTraces(this.faultCount, () => field.validate(value));
      return visit.contents;
    } catch (error) {
      if (!(error instanceof Invalid)) throw error;
      this.faultCount++;
      return error;
    } finally {
      this.openCalls--;
      current = outer;
    }
  }

  /** Validates a value to any depth. */
  judge(field: Field, value: unknown): Verdict {
    const begun = this.begin(field, value);
    return isVerdict(begun) ? begun : complete(begun);
  }
}

export function isVerdict(begun: Verdict | Task<Verdict>): begun is Verdict {
  return begun === undefined || begun instanceof Invalid;
}

/** The walk that is validating with this field, if one is. */
export function walkOf(field: Field): Walk | undefined {
  return current?.field === field ? current.walk : undefined;
}

/** Checks a container as a whole, and then what it holds. */
export function checkNested(field: Field, checkWhole: () => void, checkContents: (walk: Walk) => Task<Verdict>): void {
  const visit = current?.field === field ? current : undefined;
  let contents = checkContents(visit?.walk ?? new Walk());
  try {
    checkWhole();
  } catch (error) {
    if (error instanceof Invalid || error instanceof StopValidation) throw error;
    contents = explain(error, contents);
  }
  if (visit?.canDefer) visit.contents = contents;
  else {
    const error = complete(contents);
    if (error) throw error;
  }
}

/** A constraint runs before the contents are checked, and may trip over bad ones. Then those are the news. */
function* explain(crash: unknown, contents: Task<Verdict>): Task<Verdict> {
  const error = (yield contents) as Verdict;
  if (error) return error;
  throw crash;
}
