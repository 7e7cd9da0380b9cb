import { Invalid, type Interface } from '@adaptree/interface';
import { StopValidation } from '../base/stop-validation.js';
import { Field } from '../base/field.js';
import { refusePromise } from '../base/promises.js';
import { BareFaults, WrongContainedType, type Fault } from '../errors/contained.js';
import { InvalidValue } from '../errors/values.js';
import { MAX_OVERRIDE_DEPTH } from '../limits.js';
import { complete, type Task } from '../values/task.js';
import { ValueIds } from '../values/value-ids.js';
import { invariantList, MemberTable } from './members.js';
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
  contents: Task<Verdict> | undefined;
}

let current: Visit | undefined;

/** A field that holds others. */
interface Nesting {
  /** The `_validate` method that ends with `checkNested`. An override of it may go on after that. */
  readonly deferringValidate?: unknown;
}

/** What is known of the objects that were reached under one schema. */
export interface Findings {
  readonly fields: Map<object, readonly Fault[]>;
  /** Only for a schema that has invariants. */
  readonly invariants: Map<object, readonly Fault[]> | undefined;
}

/** How a walk over input differs from `validate`. Its objects need not declare their schemas, and it ends in issues. */
export interface PlainDataRules {
  /** With more faults than this, the walk ends. */
  readonly maxFaults: number;
  readonly members?: MemberTable;
  /** Refuses a value before its field sees it. */
  readonly screen?: (field: Field, value: unknown) => Verdict;
}

/** For the walks that bind every field. They ask a member for nothing that can change. */
const LASTING_MEMBERS = /* @__PURE__ */ new MemberTable();

/** One validation of a whole graph. */
export class Walk {
  readonly isPlainData: boolean;
  private readonly maxFaults: number;
  private readonly screen: PlainDataRules['screen'];
  private memberTable: MemberTable | undefined;
  private findings: Map<Interface, Findings> | undefined;
  private valueIds: ValueIds | undefined;
  private openCalls = 0;
  private faultCount = 0;

  constructor(rules?: PlainDataRules) {
    this.isPlainData = rules !== undefined;
    this.maxFaults = rules?.maxFaults ?? Infinity;
    this.screen = rules?.screen;
    this.memberTable = rules?.members;
  }

  get members(): MemberTable {
    if (!this.isPlainData) return LASTING_MEMBERS;
    return (this.memberTable ??= new MemberTable());
  }

  /** Whether enough is wrong. A container asks only after a fault of its own, so that stopping never makes it pass. */
  get isFull(): boolean {
    return this.faultCount > this.maxFaults;
  }

  /** One table for the whole walk, so that nested unique collections are not numbered again at each level. */
  get ids(): ValueIds {
    return (this.valueIds ??= new ValueIds());
  }

  findingsFor(schema: Interface): Findings {
    this.findings ??= new Map();
    let findings = this.findings.get(schema);
    if (!findings) {
      findings = { fields: new Map(), invariants: invariantList(schema).length > 0 ? new Map() : undefined };
      this.findings.set(schema, findings);
    }
    return findings;
  }

  addFault(faults: Fault[], fault: Fault): void {
    faults.push(fault);
    // The faults inside a container were counted there.
    const [, error] = fault;
    if (!(error instanceof BareFaults || error instanceof WrongContainedType)) this.faultCount++;
  }

  /** The verdict on a container with these faults. */
  verdictOn(faults: readonly Fault[], Class: typeof WrongContainedType, field: Field, value: unknown): Verdict {
    if (faults.length === 0) return undefined;
    // With no `validate` method under way, no user's code can catch the error.
    if (this.isPlainData && this.openCalls === 0) return new BareFaults(faults);
    return new Class(faults, field, value);
  }

  /** Validates a value as far as that takes no descent, and gives the verdict or the task that will. */
  begin(field: Field, value: unknown): Verdict | Task<Verdict> {
    if (this.openCalls > MAX_OVERRIDE_DEPTH) {
      const reason = `The nesting is too deep: fields that override validation nest ${MAX_OVERRIDE_DEPTH} levels at most.`;
      return new InvalidValue(reason, field, value);
    }
    const refusal = this.screen?.(field, value);
    if (refusal) return refusal;
    const outer = current;
    const canDefer =
      field.validate === Field.prototype.validate && field['_validate'] === (field as Nesting).deferringValidate;
    const visit: Visit = { field, walk: this, canDefer, contents: undefined };
    current = visit;
    this.openCalls++;
    try {
      const result = sparingTraces(this.faultCount, () => field.validate(value));
      refusePromise(result, 'The validate method', field);
      return visit.contents;
    } catch (error) {
      if (!(error instanceof Invalid)) throw error;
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
  return begun === undefined || begun instanceof Invalid || begun instanceof BareFaults;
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
