import { InvalidArgumentError } from '@adaptree/interface';
import { badArgument } from '@adaptree/interface/internal';
import type { Principal } from '@adaptree/security';
import { checkPrincipal } from '@adaptree/security/internal';
import { principalKey } from '../../permissions/principals.js';
import type { Condition } from '../../types.js';
import type { Leaf, LinkTest, Test } from './tests.js';

const DEEPEST = 100;

/** A test as a condition keeps it, outside any transaction. */
export type OpenTest = Test<Leaf | LinkTest>;

export class TestCondition implements Condition {
  readonly kind = 'condition';

  constructor(
    readonly test: OpenTest,
    readonly depth = 0,
  ) {
    if (depth <= DEEPEST) return;
    throw new InvalidArgumentError(`Conditions are nested more than ${DEEPEST} deep. Give allOf() or anyOf() a list.`);
  }
}

function checkCondition(value: unknown, argument: string): TestCondition {
  if (value instanceof TestCondition) return value;
  throw badArgument(argument, 'a condition, such as index.is(value)', value);
}

/** A part of the same kind gives its own parts, so a long chain stays shallow. */
export function combine(kind: 'all' | 'any', given: readonly unknown[], argument: string): TestCondition {
  let depth = 1;
  const parts = given.flat().flatMap((each) => {
    const { test, depth: below } = checkCondition(each, argument);
    depth = Math.max(depth, test.kind === kind ? below : below + 1);
    return test.kind === kind ? test.parts : [test];
  });
  return new TestCondition({ kind, parts }, depth);
}

/** Holds if all of the conditions do, and so if there are none. It takes them one by one, or as a list. */
export function allOf(...conditions: readonly (Condition | readonly Condition[])[]): Condition {
  return combine('all', conditions, 'allOf: each argument');
}

/** Holds if one of the conditions does, and so never if there are none. It takes them one by one, or as a list. */
export function anyOf(...conditions: readonly (Condition | readonly Condition[])[]): Condition {
  return combine('any', conditions, 'anyOf: each argument');
}

/** Holds wherever the condition does not, so also for a node without a value. */
export function not(condition: Condition): Condition {
  const { test, depth } = checkCondition(condition, 'not: the argument');
  if (test.kind === 'not') return new TestCondition(test.part, depth - 1);
  return new TestCondition({ kind: 'not', part: test }, depth + 1);
}

/** Holds if an entry of one of the node's own lists of permissions names the principal. It needs no index. */
export function namedInAcl(principal: Principal): Condition {
  const key = principalKey(checkPrincipal(principal, 'namedInAcl: the argument'));
  return new TestCondition({ kind: 'principal', key });
}
