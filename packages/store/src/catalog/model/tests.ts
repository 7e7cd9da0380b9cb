// What a condition asks, as a tree whose leaves each look at one index.
import { compareKeys, justAfter, TOP } from '../values/keys.js';
import { wholeKeyOf, type Entry } from '../values/entries.js';
import type { IndexDefinition } from './definition.js';

/** The keys from `low` up to `high`, which is left out. */
export interface Span {
  readonly low: string;
  readonly high: string;
}

/** It holds if the node has an entry that it accepts. All such entries lie in its spans, which are in order. */
export interface ValueTest {
  readonly kind: 'value';
  readonly index: IndexDefinition;
  readonly spans: readonly Span[];
  accepts(entry: Entry): boolean;
}

export interface PrincipalTest {
  readonly kind: 'principal';
  readonly key: string;
}

/** It becomes a `ValueTest` in a transaction, where the nodes have ids. */
export interface LinkTest {
  readonly kind: 'link';
  readonly index: IndexDefinition;
  readonly targets: readonly object[];
}

export type Leaf = ValueTest | PrincipalTest;

export type Test<Of = Leaf> =
  | Of
  | { readonly kind: 'all' | 'any'; readonly parts: readonly Test<Of>[] }
  | { readonly kind: 'not'; readonly part: Test<Of> };

export const ALL_VALUES: Span = { low: '', high: TOP };

export function isOneKey({ low, high }: Span): boolean {
  return high === justAfter(low);
}

export function within(index: IndexDefinition, span: Span): ValueTest {
  const accepts = ({ value }: Entry): boolean => compareKeys(value, span.low) >= 0 && compareKeys(value, span.high) < 0;
  return { kind: 'value', index, spans: [span], accepts };
}

export function equalsAny(index: IndexDefinition, entries: readonly Entry[]): ValueTest {
  const keys = new Set(entries.map(wholeKeyOf));
  const heads = [...new Set(entries.map(({ value }) => value))].sort(compareKeys);
  const spans = heads.map((low) => ({ low, high: justAfter(low) }));
  return { kind: 'value', index, spans, accepts: (entry) => keys.has(wholeKeyOf(entry)) };
}

export function startsWith(index: IndexDefinition, start: Entry): ValueTest {
  const key = wholeKeyOf(start);
  const accepts = (entry: Entry): boolean => entry.value !== TOP && wholeKeyOf(entry).startsWith(key);
  return { kind: 'value', index, spans: [{ low: start.value, high: start.value + TOP }], accepts };
}

/** The least span that has all that a test accepts. */
export function hullOf({ spans }: ValueTest): Span {
  return { low: spans[0]?.low ?? '', high: spans.at(-1)?.high ?? '' };
}

export function overlapOf(a: Span, b: Span): Span {
  return {
    low: compareKeys(a.low, b.low) > 0 ? a.low : b.low,
    high: compareKeys(a.high, b.high) < 0 ? a.high : b.high,
  };
}

/** The leaves of a test. Those under a `not` are left out unless they are asked for. */
export function leavesOf(test: Test, { negated = false } = {}): Leaf[] {
  const leaves: Leaf[] = [];
  const pending = [test];
  for (const each of pending) {
    if (each.kind === 'value' || each.kind === 'principal') leaves.push(each);
    else if (each.kind !== 'not') for (const part of each.parts) pending.push(part);
    else if (negated) pending.push(each.part);
  }
  return leaves;
}
